/** `compute` runs when its value is first asked for, and not again. */
export function once<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}

const COMPUTERS = Symbol('computers');
const descriptors = new Map<string, PropertyDescriptor>();

type WithComputers = Readonly<Record<typeof COMPUTERS, Record<string, () => unknown>>>;

/**
 * Gives `target` properties that are worked out when first read. All objects share their getters: V8 keeps a
 * getter with its long-lived objects, so one closure for each would hold all that it sees until a full collection.
 */
export function withLazy<Target extends object, Lazy extends object>(
  target: Target,
  computers: { readonly [Name in keyof Lazy]: () => Lazy[Name] },
): Target & Readonly<Lazy> {
  const own: Record<string, () => unknown> = {};
  Object.defineProperty(target, COMPUTERS, { value: own });
  for (const [name, compute] of Object.entries<() => unknown>(computers)) {
    own[name] = once(compute);
    const descriptor = descriptors.get(name) ?? {
      enumerable: true,
      configurable: true,
      get(this: WithComputers): unknown {
        return this[COMPUTERS][name]();
      },
    };
    descriptors.set(name, descriptor);
    Object.defineProperty(target, name, descriptor);
  }
  return target as Target & Lazy;
}
