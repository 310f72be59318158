// A paper's displays, and the relations that a claim cites among them.
import { createHash } from 'node:crypto';
import { dirname, normalize, relative, sep } from 'node:path';
import { nameOf } from '../../src/io/source.js';
import type { Citation } from '../claims/claims-file.js';
import { findDisplays, type Display } from './source/displays.js';
import { readSources, type Sources } from './source/files.js';
import { THIN_SPACE } from './source/layout.js';
import { Macros } from './source/macros.js';
import { equationsOf, type PrintedEquation, type PrintedRelation } from './source/relations.js';
import type { Token } from './source/tokens.js';
import { Unreadable } from './unreadable.js';

const MAX_QUOTED = 1500;

export interface PrintedDisplay extends Pick<Display, 'start' | 'end' | 'blockLabels' | 'after'> {
  readonly equations: readonly PrintedEquation[];
  readonly relations: readonly PrintedRelation[];
}

export interface Cited {
  readonly relations: readonly PrintedRelation[];
  /** Where they are now, if that is not where the claim says. */
  readonly movedTo?: string;
}

export const tokensOf = ({ left, sign, right }: PrintedRelation): Token[] => [...left, sign, ...right];

/** A few letters that change when the mathematics does, and not when it moves or is spaced anew. */
export function fingerprintOf(relations: readonly PrintedRelation[]): string {
  const texts = relations.flatMap(tokensOf).map(({ text }) => text);
  const hash = createHash('sha256')
    .update(texts.filter((text) => text !== THIN_SPACE).join(' '))
    .digest();
  return String.fromCharCode(...hash.subarray(0, 7).map((byte) => 97 + (byte % 26)));
}

/** What `at` cites with a line of a display: the relations whose sign or right side is on it, or else all. */
export function relationsAt({ start, relations }: PrintedDisplay, line: number): readonly PrintedRelation[] {
  const isOn = ({ sign, right }: PrintedRelation): boolean =>
    sign.line <= line && line <= (right.at(-1) ?? sign).line;
  const own = line === start.line ? [] : relations.filter(isOn);
  return own.length > 0 ? own : relations;
}

export class Paper {
  readonly displays: readonly PrintedDisplay[];
  readonly relationCount: number;
  /** The prose before the first display. */
  readonly opening: readonly Token[];
  readonly macros: Macros;
  private spellings?: Map<string, string>;
  private readonly equations: readonly PrintedEquation[];

  constructor(
    readonly sources: Sources,
    macros: Readonly<Record<string, string>>,
  ) {
    this.macros = new Macros(macros);
    const { opening, displays } = findDisplays(sources.tokens, this.macros);
    this.opening = opening;
    this.displays = displays.map((display) => {
      const equations = equationsOf(display);
      const { start, end, blockLabels, after } = display;
      return {
        start,
        end,
        blockLabels,
        after,
        equations,
        relations: equations.flatMap(({ relations }) => relations),
      };
    });
    this.equations = this.displays.flatMap(({ equations }) => equations);
    this.relationCount = this.displays.reduce((sum, { relations }) => sum + relations.length, 0);
  }

  /** As `at` writes it: from the main file's folder. */
  placeOf({ file, line }: Pick<Token, 'file' | 'line'>): string {
    return `${this.shortName(file)}:${line}`;
  }

  /** The author's own lines, from one token to another. */
  quote(first: Token, last: Token): string {
    const lines =
      this.sources.lines
        .get(first.file)
        ?.slice(first.line - 1, last.file === first.file ? Math.max(first.line, last.line) : first.line) ??
      [];
    const text = lines
      .map((line) => line.replace(/(?<!\\)%.*/, '').trim())
      .filter(Boolean)
      .join(' ');
    return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}...` : text;
  }

  /** A label with the spaces that the author gave it. */
  spelled(label: string): string {
    this.spellings ??= new Map(
      [...this.sources.lines.values()]
        .flat()
        .flatMap((line) =>
          [...line.matchAll(/\\label\s*\{([^{}]*)\}/g)].map(([, text]) => [text.replace(/\s/g, ''), text]),
        ),
    );
    return this.spellings.get(label) ?? label;
  }

  /** Throws `Unreadable` if the citation names nothing, or something else than it did. */
  find(citation: Citation): Cited {
    const { relation } = citation;
    const { relations, movedTo } =
      'at' in citation ? this.byPlace(citation) : { relations: this.byLabel(citation), movedTo: undefined };
    const found = relation ? relations.slice(relation - 1, relation) : relations;
    if (found.length === 0)
      throw new Unreadable(`the equation has no relation ${relation ?? ''}`.trim(), relations.at(0)?.sign);
    return { relations: found, movedTo };
  }

  private shortName(file: string): string {
    return file === nameOf('-') ? file : relative(dirname(this.sources.path), file).replaceAll(sep, '/');
  }

  private byLabel({ label, offset }: Extract<Citation, { label: string }>): readonly PrintedRelation[] {
    // The tokens of a label have no spaces.
    const wanted = label.replace(/\s/g, '');
    const block = this.displays.filter(({ blockLabels }) => blockLabels.includes(wanted));
    const labelled = this.equations.flatMap(({ labels }, position) =>
      labels.includes(wanted) ? [position] : [],
    );
    const count = labelled.length + new Set(block.map(({ blockLabels }) => blockLabels)).size;
    if (count !== 1)
      throw new Unreadable(
        `${count === 0 ? 'no' : 'more than one'} displayed equation has the label ${label}`,
      );
    if (block.length > 0 && offset !== 0)
      throw new Unreadable('"offset" cannot count from a block of subequations');
    if (block.length > 0) return block.flatMap(({ relations }) => relations);
    return this.equations[labelled[0] + offset]?.relations ?? [];
  }

  private byPlace({ at: { file, line }, fingerprint }: Extract<Citation, { at: unknown }>): Cited {
    const name = normalize(file).replaceAll(sep, '/');
    const files = [...this.sources.lines.keys()].filter((each) => this.shortName(each) === name);
    const inFile = this.displays.filter(({ start }) => files.includes(start.file));
    const here = inFile
      .filter(({ start, end }) => start.line <= line && line <= end.line)
      .map((display) => relationsAt(display, line));
    const same = here.find((relations) => fingerprintOf(relations) === fingerprint);
    if (same || (here.length === 1 && fingerprint === undefined)) return { relations: same ?? here[0] };
    const moved = fingerprint === undefined ? [] : this.withFingerprint(fingerprint);
    if (moved.length === 1) return moved[0];
    const place = `${file}:${line}`;
    if (moved.length > 1)
      throw new Unreadable(
        `the equation has moved from ${place}, to one of ${moved.map(({ movedTo }) => movedTo).join(', ')}`,
      );
    if (files.length === 0)
      throw new Unreadable(`the source has no file ${file}; "at" starts from the main file's folder`);
    if (here.length > 1)
      throw new Unreadable(
        `${here.length} displays are at ${place}; choose by fingerprint: ${here.map(fingerprintOf).join(' or ')}`,
      );
    if (here.length === 1)
      throw new Unreadable(
        `the equation at ${place} is not the one that was cited; if it was only edited, its fingerprint is now ${fingerprintOf(here[0])}`,
        here[0].at(0)?.sign,
      );
    const [nearest] = inFile.toSorted(
      (a, b) => Math.abs(a.start.line - line) - Math.abs(b.start.line - line),
    );
    throw new Unreadable(
      `no display is at ${place}, so the source may have been edited${nearest ? `; the nearest is at line ${nearest.start.line}` : ''}`,
    );
  }

  private withFingerprint(fingerprint: string): Cited[] {
    return this.displays.flatMap((display) => {
      const { file, line: first } = display.start;
      const line = [first, ...display.relations.map(({ sign }) => sign.line)].find(
        (each) => fingerprintOf(relationsAt(display, each)) === fingerprint,
      );
      return line === undefined
        ? []
        : [{ relations: relationsAt(display, line), movedTo: this.placeOf({ file, line }) }];
    });
  }
}

export async function readPaper(path: string, macros: Readonly<Record<string, string>> = {}): Promise<Paper> {
  return new Paper(await readSources(path), macros);
}
