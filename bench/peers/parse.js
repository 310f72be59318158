import { readFileSync } from 'node:fs';
import { parse } from '@unified-latex/unified-latex-util-parse';

console.log(parse(readFileSync(process.argv[2], 'utf8')).content.length);
