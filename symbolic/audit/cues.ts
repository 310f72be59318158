// What the words around a relation say about its part in the argument.
import { headOf, type PaperStep } from '../guess/narrative.js';
import { NEARLY } from '../latex/source/relations.js';

const ASSUMES =
  /\b(?:assum\w+|suppos\w+|let|defin\w+|denot\w+|introduc\w+|choos\w+|choice|ansatz|consider\w*|set|setting|take|taking|impos\w+|requir\w+|demand\w*|postulat\w+|parametri[sz]\w+|adopt\w*|conditions?|if|call\w*|propos\w+|example|instead|replac\w+|generali[sz]\w+|try|guess)\b/g;
const DERIVES =
  /\b(?:hence|thus|therefore|then|so|gives?|giving|yield\w*|becomes?|reads?|reduc\w+|obtain\w*|gets?|finds?|found|follows|leads?|leading|impl(?:y|ies|ying)|(?:re)?writ\w+|results?|simplif\w+|have|has|arriv\w+|takes the form|(?:re)?express\w+|recast|equivalent\w*|or|see|shows?|comput\w+|calculat\w+|deriv(?:e|ed))\b/g;
const SPECIAL =
  /\b(?:limit\w*|approxim\w+|neglect\w*|negligible|small|large|order|lineari[sz]\w+|expand\w*|expansion of|near|asymptot\w+|cases?|boundary|surface|horizon|throat|inside|outside|interior|exterior|late|early|today|present|dominat\w+|ignor\w+|drop\w*|omit\w*|vanish\w*|zero|flat|vacuum|dust|without|absence|only|static|newtonian|classical|when|if|for \$|at \$)(?![a-z])/;
const NEAR =
  /\b(?:limit|approxim\w+|neglect\w*|negligible|(?:first|second|third|leading|lowest|linear)[ -]order|lineari[sz]\w+|taylor|series|asymptot\w+|dominat\w+|ignor\w+|slow[ -]roll|(?:small|large) \$)/;
const SOLVES = /\b(?:solutions?|solv\w+|integrat\w+)\b/;
const LASTING =
  /\b(?:units?|throughout|from (?:here|now)|henceforth|hereafter|rest of|remainder|what follows)\b/;
/** Words before a formula that only point to it, as in "at r = 0" or "from t = 0". */
const POINTS = /\b(?:to|from|near|than|not|between|or|around|towards?|unless|until|whether)[ ,]*$/;

const lastOf = (pattern: RegExp, words: string): number => [...words.matchAll(pattern)].at(-1)?.index ?? -1;

/** Whether the author puts it forward as a definition or an assumption. */
export function isStipulated(step: PaperStep): boolean {
  if (step.relation.sign.text !== '=' && !/approx|simeq/.test(step.relation.sign.text)) return true;
  return !step.previous && lastOf(ASSUMES, step.lead) > lastOf(DERIVES, step.lead);
}

/** Whether the author says that it comes from what went before. */
export const isDerived = (step: PaperStep): boolean =>
  step.previous !== undefined ||
  step.references.length > 0 ||
  lastOf(DERIVES, step.lead) > lastOf(ASSUMES, step.lead);

/** Whether its sentence announces a special case or an approximation. */
export const isSpecial = (step: PaperStep): boolean =>
  SPECIAL.test(`${headOf(step).lead} ${step.tail.slice(0, 40)}`);

/** Whether it, or a link before it, is printed or announced as an approximation. */
export const isMeantNearly = (step: PaperStep): boolean =>
  NEARLY.has(step.relation.sign.text) ||
  (step.previous ? isMeantNearly(step.previous) : NEAR.test(step.lead));

export const isCalledSolution = ({ lead }: PaperStep): boolean => SOLVES.test(lead);

/** Whether inline mathematics is meant to hold beyond its section. */
export const isLasting = ({ lead, tail }: PaperStep): boolean => LASTING.test(`${lead} ${tail}`);

export const isPointedTo = ({ lead }: PaperStep): boolean => POINTS.test(lead);

/** Whether inline mathematics is brought in as in "where w = 0" or "for k = 0". */
export const isNamed = ({ lead }: PaperStep): boolean =>
  /\b(?:where|with|here)\b(?: [\w-]+){0,5} $|\b(?:for|when|since|using|use) $|\b(?:where|with) .*(?:,| and)(?: the(?: [\w-]+){1,3})? $/.test(
    lead,
  );
