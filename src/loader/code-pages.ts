import type { Document } from '../formats/tree'
import { warnOfCodePages } from '../variables/code-pages'

/** A file in ASCII, as nearly all are, costs one look. */
export function mindCodePages(root: string, documents: readonly Document[]): void {
  const doubtful = documents.filter(({ text }) => /[^\0-\x7f]/.test(text))
  if (doubtful.length > 0) warnOfCodePages(root, doubtful)
}
