/** Computes at the first call, and only once. */
export function lazily<T>(compute: () => T): () => T {
  let known: { result: T } | undefined
  return () => {
    known ??= { result: compute() }
    return known.result
  }
}
