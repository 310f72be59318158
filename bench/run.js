// npm run bench [-- PART...]. It needs Debian's python3-astropy, python3-scipy, python3-sympy, maxima and maxima-share.
const PARTS = ['solver', 'rays', 'symbolic', 'scan', 'audit', 'verify', 'catalogue'];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
if (!chosen.every((part) => PARTS.includes(part))) throw new Error(`the parts are ${PARTS.join(', ')}`);

console.log('| Job | nullcone | Peer | Ratio | Target |\n|---|---|---|---|---|');
for (const part of chosen) await import(`./${part}.js`);
