import { ParamsError } from '../system/errors'
import { editDotenv, excerptDotenv } from './dotenv/edit'
import type { DotenvDocument } from './dotenv/read'
import { type Edit, type EditTree, editedMapping, inRounds } from './editing/edit-tree'
import { editJson, excerptJson, portableJson } from './json/edit'
import type { JsonDocument } from './json/read'
import { parseDocument } from './registry'
import { isLineBreak, lineBreakOf, lineEnd } from './text/lines'
import { childOf, type Document, isVacant, type Located, type Node, sameValue } from './tree'
import { excerptYaml } from './yaml/copy'
import { editYaml } from './yaml/edit'
import { indentStep, portableYaml } from './yaml/layout'
import type { YamlDocument } from './yaml/read'

/**
 * Applies the edits, in order, to the document's text, changing no more of it than it must.
 * The result is parsed again and compared with what the edits should give; if it differs, this throws.
 */
export function editDocument(document: Document, edits: readonly Edit[]): Document {
  if (edits.length === 0) return document
  const { text, format, file } = document
  if (text === '' || isLineBreak(text.at(-1))) return inRounds(edits).reduce(applyRound, document)

  // The editors count on whole lines, so a missing final line break is lent and then taken back.
  const edited = inRounds(edits).reduce(applyRound, parseDocument(format, text + lineBreakOf(text), file))
  const trimmed = edited.text.replace(/(?:\r\n?|\n)$/, '')
  const lastBlock = (edited as Partial<YamlDocument>).blockScalars?.at(-1)
  const endsInBlock = lastBlock !== undefined && lineEnd(edited.text, lastBlock.end) >= trimmed.length
  return endsInBlock ? edited : parseDocument(format, trimmed, file)
}

/** The entry and its comment as a small document of the same format, which stands without the rest of the file. */
export function excerpt(located: Located): string {
  const { document, entry } = located
  if (document.format === 'json') return excerptJson(located)
  if (document.format === 'dotenv') return excerptDotenv(located)
  const text = excerptYaml(located, indentStep(document) ?? 2)
  if (sameValue(entry.value, childOf(tryParse(document, text)?.root, entry.key)?.value)) return text
  return editDocument(parseDocument('yaml', '', document.file), [
    { kind: 'set', path: [entry.key], value: entry.value },
  ]).text
}

/** A dist file with whatever only our readers accept written the common way, ready to be copied into `file`. */
export function portable(document: Document, file: string): Document {
  if (document.format === 'yaml') return portableYaml(document as YamlDocument)
  return document.format === 'json' ? portableJson(document as JsonDocument, file) : document
}

function applyRound(document: Document, round: EditTree): Document {
  const tree = applicable(document, document.root, round)
  if (tree.size === 0) return document
  const expected = editedMapping(document.root, tree)
  for (const text of candidates(document, tree)) {
    const result = tryParse(document, text)
    if (result && sameValue(expected, result.root)) return result
  }
  const names = [...tree].flatMap(([key, step]) => (step instanceof Map ? [...step.keys()] : [key])).slice(0, 10)
  const explanation = `cannot change ${names.join(', ')} without disturbing other values, so nothing was written. Make the change by hand.`
  throw new ParamsError('UNSAFE_EDIT', explanation, { file: document.file })
}

/** Drops removals and renames of what is not there, and refuses to put keys in place of a value. */
function applicable(document: Document, node: Node | undefined, tree: EditTree): EditTree {
  const kept: EditTree = new Map()
  for (const [key, step] of tree) {
    const child = childOf(node, key)?.value
    if (!(step instanceof Map)) {
      if (step.kind === 'set' || childOf(node, step.kind === 'rename' ? step.from : key)) kept.set(key, step)
      continue
    }
    const nested = applicable(document, child, step)
    if (nested.size === 0) continue
    if (child && child.kind !== 'map' && !isVacant(child)) {
      throw new ParamsError(
        'NOT_A_MAP',
        `"${key}" holds a value where keys are expected. Make it a map, or delete it.`,
        { file: document.file },
      )
    }
    kept.set(key, nested)
  }
  return kept
}

function candidates(document: Document, tree: EditTree): Iterable<string> {
  if (document.format === 'yaml') return editYaml(document as YamlDocument, tree)
  return [
    document.format === 'json'
      ? editJson(document as JsonDocument, tree)
      : editDotenv(document as DotenvDocument, tree),
  ]
}

function tryParse({ format, file }: Document, text: string): Document | undefined {
  try {
    return parseDocument(format, text, file)
  } catch (error) {
    if (error instanceof ParamsError) return undefined
    throw error
  }
}
