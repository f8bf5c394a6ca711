import { describeFinding } from '../findings/finding'
import { codePageFindings, mayBeMisread } from '../formats/text/code-pages'
import { readText } from '../formats/text/text-file'
import { type Document, scalarsWhere, textOf } from '../formats/tree'

const said = new Set<string>()

/**
 * The one thing that the library says by itself, as a warning of the process: it is about to hand over wrong letters.
 * Throwing would stop an app whose Western text only looks like another code page.
 */
export function warnOfCodePages(root: string, documents: readonly Document[]): void {
  for (const { file, root: tree } of documents.filter(({ text }) => mayBeMisread(text))) {
    const text = scalarsWhere(tree, (_, node) => mayBeMisread(textOf(node))).size > 0 ? readText(root, file) : undefined
    for (const message of (text ? codePageFindings(file, text) : []).map(describeFinding))
      if (said.size < said.add(root + message).size) process.emitWarning(message, 'ParamsWarning')
  }
}
