import { startsItsLine } from '../text/lines'
import { applySplices, type Splice } from '../text/splices'
import { type Document, writtenEntries } from '../tree'
import { columnOf, isAliasEntry, isBracketed } from './copy'
import type { YamlDocument } from './document'
import { quoteYaml } from './inline'
import { parseYaml } from './read'

const steps = new WeakMap<Document, number | undefined>()

/** How far the file indents a nested block; undefined if it has none. */
export function indentStep(document: Document): number | undefined {
  if (!steps.has(document)) steps.set(document, measureStep(document))
  return steps.get(document)
}

function measureStep({ text, root }: Document): number | undefined {
  for (const entry of writtenEntries(root)) {
    const { value } = entry
    if (value.kind === 'scalar' || isAliasEntry(text, entry) || isBracketed(text, value)) continue
    const step = columnOf(text, value.start) - columnOf(text, entry.start)
    if (step > 0 && startsItsLine(text, value.start)) return step
  }
  return undefined
}

/** The document without the lenient forms, so that text copied from it suits every YAML reader. */
export function portableYaml(document: YamlDocument): YamlDocument {
  const { text, file, lenientScalars, brackets } = document
  const splices: Splice[] = lenientScalars.map(({ start, end, value }) => ({
    start,
    end,
    text: quoteYaml(String(value)),
  }))
  for (const { end, holder } of isBracketed(text, document.root) ? [] : brackets) {
    const closer = end - 1
    if (startsItsLine(text, closer) && columnOf(text, closer) <= columnOf(text, holder)) {
      splices.push({ start: closer, end: closer, text: ' '.repeat(indentStep(document) ?? 2) })
    }
  }
  return splices.length === 0 ? document : parseYaml(applySplices(text, splices), file)
}
