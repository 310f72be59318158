// Which symbols are constant, and what the others depend on.
import type { SymbolCensus, Scalar } from './census.js';
import type { Hints } from './hints.js';

/** Constants of nature, and values at one time or place. */
const ALWAYS_CONSTANT = /^(?:[Gc]|G_N|hbar|k_B|Lambda|[Mm]_(?:[Pp]l?|odot)|\w+_\w*0|[rt]_\w+)$/;
const USUAL_CONSTANT = /^(?:[MQkKLma]|kappa|ell|[Cc]_\d)$/;
const CONSTANT_OF_MOTION = /^(?:[ELJhlbe]|ell|L_z|epsilon|varepsilon|[EL]_(?:tilde|cal))$/;
/** What describes a black hole as a whole. */
const STATE = /^(?:[TSVPFGCAJUEH]|Phi|Omega|Psi|phi)(?:_|$)/;
/** Letters for matter and for what evolves. Any other is a parameter until the paper shows that it varies. */
const FIELD =
  /^(?:(?:var)?(?:rho|phi|psi|theta|epsilon)|Phi|Psi|Theta|Omega|delta|chi|[pPHaTVUuvXzfF])(?:_|$)/;

export interface Surroundings {
  readonly census: SymbolCensus;
  readonly hints: Hints;
  /** The symbols of the line element. */
  readonly inMetric: ReadonlySet<string>;
  /** The coordinates that a dot and a prime differentiate by. */
  readonly marks: Readonly<Record<string, string | undefined>>;
  readonly hasCurve: boolean;
}

function commonest(lists: readonly string[][]): string[] | undefined {
  const counts = new Map<string, number>();
  for (const list of lists) counts.set(list.join(), (counts.get(list.join()) ?? 0) + 1);
  return lists.toSorted((a, b) => Number(counts.get(b.join())) - Number(counts.get(a.join()))).at(0);
}

export class Dependence {
  /** Those that stay constant even where an equation gives them a form that varies. */
  readonly fixed = new Set<string>();
  private readonly varying = new Set<string>();
  private readonly known = new Map<string, readonly string[]>();
  private readonly coordinates: readonly string[];

  constructor(private readonly around: Surroundings) {
    const { census } = around;
    this.coordinates = census.coordinates;
    const scalars = [...census.scalars.values()];
    for (const scalar of scalars) {
      if (this.isFixed(scalar)) this.fixed.add(scalar.name);
      else if (this.coordinates.includes(scalar.name) || this.varies(scalar)) this.varying.add(scalar.name);
    }
    const isVarying = (name: string): boolean => this.varying.has(name) || !census.scalars.has(name);
    for (let size = 0; size < (size = this.varying.size);)
      for (const { name, forms, arguments: lists } of scalars)
        if (!this.fixed.has(name) && [...forms, ...lists].some((names) => names.some(isVarying)))
          this.varying.add(name);
  }

  /** Coordinates, or other symbols, or nothing for a constant. */
  of(name: string): readonly string[] {
    if (!this.known.has(name)) {
      // A symbol that turns up among its own arguments is a function of the coordinates.
      this.known.set(name, this.coordinates);
      this.known.set(name, this.guess(this.around.census.scalars.get(name) as Scalar));
    }
    return this.known.get(name) as readonly string[];
  }

  private writtenCoordinates({ name, arguments: lists }: Scalar): string[] | undefined {
    const areCoordinates = (names: readonly string[]): boolean =>
      names.every((each) => this.coordinates.includes(each));
    const said = this.around.hints.arguments.get(name);
    const written =
      commonest(lists.filter(areCoordinates)) ?? (said && areCoordinates(said) ? said : undefined);
    return written && [...new Set(written)];
  }

  private isDifferentiated(marks: ReadonlySet<string>): boolean {
    return ['dot', 'prime', 'gradient', 'covariant', ...this.coordinates].some((mark) => marks.has(mark));
  }

  /** As t_C is in dH/dt_C. */
  private isTime(name: string): boolean {
    return (
      name.startsWith('t_') && [...this.around.census.scalars.values()].some(({ marks }) => marks.has(name))
    );
  }

  /** As a_p is beside t_p. Labels of matter are left out, since they as often name a species. */
  private isValueAtPlace(name: string): boolean {
    const { scalars } = this.around.census;
    const [, stem, label] = /^(a|H|V|z|(?:var)?phi|psi|u|f|F|chi|theta)_(\w+)$/.exec(name) ?? [];
    return (
      scalars.has(stem) &&
      !/^(?:tilde|bar|hat|cal)/.test(label) &&
      (/^(?:max|min|star|end|ini|init)$/.test(label) ||
        ['t', 'r', 'eta', 'tau'].some((axis) => scalars.has(`${axis}_${label}`)))
    );
  }

  private isFixed(scalar: Scalar): boolean {
    const { hints, inMetric, hasCurve } = this.around;
    const { name, marks, arguments: lists } = scalar;
    if (this.coordinates.includes(name) || this.writtenCoordinates(scalar)) return false;
    if (this.isDifferentiated(marks)) return false;
    if (this.isTime(name) || lists.flat().some((each) => FIELD.test(each) && !each.includes('_')))
      return false;
    if (hints.constants.has(name) || (hasCurve && CONSTANT_OF_MOTION.test(name))) return true;
    return (
      lists.length === 0 &&
      ((ALWAYS_CONSTANT.test(name) &&
        !/^[rt]_(?:star|tilde|bar|hat)/.test(name) &&
        !(scalar.forms.length > 0 && /^[rt]_/.test(name))) ||
        (inMetric.has(name) && /^[kK]$/.test(name) && !hints.arguments.has('')))
    );
  }

  private varies(scalar: Scalar): boolean {
    const { name, marks, outerMarks, isArgument, forms } = scalar;
    const { inMetric, hints } = this.around;
    if (this.writtenCoordinates(scalar) || hints.arguments.has(name) || this.isTime(name)) return true;
    if (this.isDifferentiated(marks)) return true;
    if (inMetric.has(name))
      return (
        /^[Pp](?:hi|si)$/.test(name) ||
        (!USUAL_CONSTANT.test(name) &&
          (hints.arguments.has('') || (outerMarks.size > 0 && forms.length === 0)))
      );
    if (hints.hasThermodynamics && STATE.test(name) && !inMetric.has('a')) return false;
    if ((USUAL_CONSTANT.test(name) && name !== 'a') || (marks.size === 0 && this.isValueAtPlace(name)))
      return false;
    return (
      marks.size > 0 ||
      FIELD.test(name) ||
      (isArgument && !/_|^R$/.test(name)) ||
      (outerMarks.size > 0 && !/^(?:[nw]|omega|alpha|beta|gamma|lambda)$/.test(name))
    );
  }

  private markedCoordinates({ marks, outerMarks }: Scalar): string[] {
    const along = [...marks, ...outerMarks].map((mark) => this.around.marks[mark] ?? mark);
    return this.coordinates.filter((name) => along.includes(name) || along.includes('gradient'));
  }

  /** The coordinates that the metric's free functions vary along. Matter is taken to share that symmetry. */
  private get symmetry(): readonly string[] {
    const { census, hints, inMetric } = this.around;
    const said = hints.arguments.get('')?.filter((name) => this.coordinates.includes(name)) ?? [];
    const along = [...inMetric].flatMap((name) => {
      const scalar = census.scalars.get(name);
      return scalar && this.varying.has(name) && !this.coordinates.includes(name)
        ? (this.writtenCoordinates(scalar) ??
            (said.length > 0
              ? said
              : this.markedCoordinates(scalar).filter(() => !scalar.marks.has('gradient'))))
        : [];
    });
    // S_k(\chi) beside a(t) does not make matter vary in space.
    const isHomogeneous =
      inMetric.has('a') &&
      [...inMetric].every(
        (name) =>
          !this.varying.has(name) ||
          /^(?:a|[Sf]_[kK]|Omega|X)$/.test(name) ||
          this.coordinates.includes(name),
      );
    if (isHomogeneous && along.includes(this.coordinates[0])) return this.coordinates.slice(0, 1);
    return along.length > 0 ? this.coordinates.filter((name) => along.includes(name)) : this.coordinates;
  }

  private guess(scalar: Scalar): readonly string[] {
    const { census } = this.around;
    const { name } = scalar;
    if (this.fixed.has(name)) return [];
    const written = this.writtenCoordinates(scalar);
    if (written) return written;
    // As in f(r_h) or a(t_0).
    const isPlace = (each: string): boolean =>
      this.coordinates.includes(each.split('_')[0]) || !census.scalars.has(each);
    const fields = commonest(
      scalar.arguments.filter((names) => !names.some(isPlace) && !names.includes(name)),
    );
    const restsOnIt = (each: string): boolean =>
      each === name || (!this.coordinates.includes(each) && this.of(each).some(restsOnIt));
    const isMetric = this.around.inMetric.has(name) && fields?.every((each) => !this.varying.has(each));
    if (
      fields &&
      !isMetric &&
      !fields.some(restsOnIt) &&
      !(scalar.marks.has('dot') && fields.every((each) => !this.varying.has(each)))
    )
      return [...new Set(fields)];
    if (!this.varying.has(name) && scalar.arguments.length === 0) return [];
    const isPerturbation =
      /^delta_|^[Pp](?:hi|si)$/.test(name) && (name.startsWith('delta') || this.around.inMetric.has(name));
    const along = [...this.symmetry, ...this.markedCoordinates(scalar)];
    return isPerturbation && this.coordinates.includes('x')
      ? this.coordinates
      : this.coordinates.filter((each) => along.includes(each));
  }
}
