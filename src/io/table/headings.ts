// A column's name and unit, from the ways that files write them.
import type { Heading } from './types.js';

/** Reads "dA [Mpc]", "dA (Mpc)" and "dA/Mpc" as a name and a unit. */
export function headingOf(cell: string): Heading {
  const text = cell.trim().replace(/^'(.*)'$/, '$1');
  // In "H(z)" the bracket is part of the name.
  const match = /^([^[(/]+(?:\(z\))?)\s*(?:\[(.*)\]|\((.*)\)|\/(.*))$/.exec(text);
  const unit = match?.slice(2).find(Boolean)?.trim();
  return match && unit !== 'z' ? { name: match[1].trim(), unit } : { name: text };
}

/** With a unit that the file states in a place of its own. */
export function withUnit(heading: Heading, unit: string | undefined): Heading {
  return unit ? { ...heading, unit, otherUnit: heading.otherUnit ?? heading.unit } : heading;
}

/** Names match in any letter case, with or without their separators. */
export function squash(name: string): string {
  return name.toLowerCase().replace(/[\s_*-]|\(z\)/g, '');
}
