/** Computes at the first call, and only once. */
export function lazily<T>(compute: () => T): () => T {
  let known: { result: T } | undefined
  return () => {
    known ??= { result: compute() }
    return known.result
  }
}

/** Computes once for each object, and forgets the result when the object goes. */
export function oncePer<Key extends object, T>(compute: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, T>()
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key))
    return known.get(key) as T
  }
}
