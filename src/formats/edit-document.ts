import { ifPossible, ParamsError } from '../system/errors'
import { type Edit, type EditTree, editedMapping, inRounds } from './editing/edit-tree'
import { formatOf, parseDocument } from './registry'
import { isLineBreak, lineBreakOf } from './text/lines'
import { childOf, type Document, isVacant, type Node, sameValue } from './tree'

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
  if (formatOf(edited).needsFinalLineBreak?.(edited)) return edited
  return parseDocument(format, edited.text.replace(/(?:\r\n?|\n)$/, ''), file)
}

function applyRound(document: Document, round: EditTree): Document {
  const tree = applicable(document, document.root, round)
  if (tree.size === 0) return document
  const expected = editedMapping(document.root, tree)
  for (const text of formatOf(document).edit(document, tree)) {
    const result = reparsed(document, text)
    if (result && sameValue(expected, result.root)) return result
  }
  const names = [...tree].flatMap(([key, step]) => (step instanceof Map ? [...step.keys()] : [key])).slice(0, 10)
  const cause = `cannot change ${names.join(', ')} without disturbing other values, so nothing was written.`
  throw new ParamsError('UNSAFE_EDIT', [cause, 'Make the change by hand.'], { file: document.file })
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
        [`"${key}" holds a value where keys are expected.`, 'Make it a map, or delete it.'],
        { file: document.file },
      )
    }
    kept.set(key, nested)
  }
  return kept
}

/** Undefined if the text is not valid in the document's format. */
export function reparsed({ format, file }: Document, text: string): Document | undefined {
  return ifPossible(() => parseDocument(format, text, file))
}
