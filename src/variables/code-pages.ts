import { codePageFindings, mayBeMisread } from '../formats/text/code-pages'
import { readText } from '../formats/text/text-file'
import { type Document, scalarsWhere, textOf } from '../formats/tree'
import { warnInProcess } from './process-warnings'

/**
 * The library is about to hand over wrong letters.
 * Throwing would stop an app whose Western text only looks like another code page.
 */
export function warnOfCodePages(root: string, documents: readonly Document[]): void {
  for (const { file, root: tree } of documents.filter(({ text }) => mayBeMisread(text))) {
    const text = scalarsWhere(tree, (_, node) => mayBeMisread(textOf(node))).size > 0 ? readText(root, file) : undefined
    if (text) warnInProcess(root, codePageFindings(file, text))
  }
}
