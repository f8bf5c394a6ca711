import { editDocument } from '../../formats/edit-document'
import type { SetEdit } from '../../formats/editing/edit-tree'
import { plainData } from '../../formats/json/data'
import { formatOf, parseDocument } from '../../formats/registry'
import { indentAt, lineStart, nextLineStart, startsItsLine } from '../../formats/text/lines'
import { applySplices } from '../../formats/text/splices'
import {
  type Document,
  type Entry,
  entryAt,
  entryOf,
  listOf,
  mappingOf,
  type Node,
  nodeAt,
  nodeOf,
  type Path,
  sameValue,
  scalarOf,
  scalarsWhere,
  textOf,
} from '../../formats/tree'
import { isPlainSetting } from '../../guesses/samples'
import { isHarmless } from '../../guesses/secrecy/harmless'
import { marksIn } from '../../guesses/secrecy/marks'
import { isRandom, MASK, maskCredentials, masked } from '../../guesses/secrecy/mask'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { readComment } from '../../schema/read-comment'
import { isOnlyReferences } from '../../schema/references'
import { Schema } from '../../schema/schema'
import { withHarmlessComments } from './comments'

interface Starter {
  text: string
  /** The keys that lost all or a part of their value. */
  blanked: Path[]
  droppedComments: number
}

/** A local file's text made fit to commit. */
export function distFromLocal(given: Document, settings: FileSettings): Starter {
  const local = withoutUnusedLines(given)
  const markOf = marksIn([new Schema([local])], [local], (path) => nameOf(settings, path))
  const isSecret = (path: Path, text: string): boolean => masked(text, path, markOf) === MASK && !isOnlyReferences(text)
  const secrets = [...scalarsWhere(local.root, (path, node) => isSecret(path, textOf(node)))].map(textOf)
  // The user "postgres" does not give away much, though the password may be the same.
  const distinctive = [...new Set(secrets)].filter((text) => text.length >= 6 && !isHarmless([], text))
  const quotesSecret = secretFinder(distinctive)
  const copyOf = (path: Path, text: string): string | undefined => {
    if (isSecret(path, text)) return undefined
    const withPassword = (standIn: string): string =>
      text.replace(/^([^/]+:\/\/[^:@/]*:)(.*)(?=@)/, (whole, user: string, password: string) =>
        isOnlyReferences(password) ? whole : user + standIn,
      )
    const isFit = markOf(path) === 'public' || (isHarmless(path, withPassword('')) && !quotesSecret(withPassword('')))
    // The password becomes a placeholder, so that a fresh clone is asked for it.
    return isFit ? withPassword('changeme') : undefined
  }

  const blanksIn = ({ root }: Document): SetEdit[] => {
    const empty = scalarOf(formatOf(local).hasOnlyText ? '' : null)
    const visit = (node: Node, path: Path): SetEdit[] => {
      if (node.kind === 'map' && ![...node.entries.keys()].some(isRandom))
        return [...node.entries].flatMap(([key, { value }]) => visit(value, [...path, key]))
      const value = withoutPrivateValues(node, path, copyOf) ?? empty
      return sameValue(value, node) ? [] : [{ kind: 'set', path, value }]
    }
    return [...root.entries].flatMap(([key, { value }]) => visit(value, [key]))
  }
  const secretEntries = [...entriesOf(local.root, [])].filter(
    ([path, { value }]) =>
      value.kind === 'scalar' &&
      (isSecret(path, textOf(value) || '?') || copyOf(path, textOf(value)) !== textOf(value)),
  )
  const rules = { mayCopy: (name: string, value: string) => copyOf([name], value) === value, quotesSecret }
  const comments = withHarmlessComments(local, { ...rules, secretEntries: secretEntries.map(([, entry]) => entry) })
  const cleaned = withoutOverriddenMerges(parseDocument(local.format, comments.text, local.file))
  const edits = blanksIn(cleaned)
  // A comment on the first line of a block of text can only be found once that text is gone.
  const rest = withHarmlessComments(editDocument(cleaned, edits), { ...rules, secretEntries: [] })
  const blanked = parseDocument(local.format, rest.text, local.file)
  // An empty value alone would pass for an optional one, and not be asked for.
  const marks = (settings.asksForBlanks ? edits : []).flatMap(({ path }) => {
    const entry = entryAt(blanked.root, path)
    if (!entry || textOf(entry.value) !== '' || !startsItsLine(blanked.text, entry.start)) return []
    const old = textOf(nodeAt(local.root, path))
    const wasSecret = isSecret(path, old) ? !isPlainSetting(path, old) : maskCredentials(old) !== old
    if (!wasSecret || readComment({ document: blanked, entry }).annotations.secret) return []
    const mark = `${blanked.commentStyle.marker} @secret\n${indentAt(blanked.text, entry.start)}`
    return { start: entry.start, end: entry.start, text: mark }
  })
  return {
    text: applySplices(blanked.text, marks),
    blanked: edits.map(({ path }) => path),
    droppedComments: comments.dropped + rest.dropped,
  }
}

/** Returns a function that tells whether a text holds one of the secrets, which have six characters or more. */
function secretFinder(secrets: readonly string[]): (text: string) => boolean {
  const all = new Set(secrets.map((secret) => secret.slice(0, 24)))
  const lengths = [...new Set(Array.from(all, ({ length }) => length))]
  return (text) =>
    lengths.some((length) =>
      Array.from({ length: text.length - length + 1 }).some((_, at) => all.has(text.slice(at, at + length))),
    )
}

function* entriesOf(map: Node, parent: Path): Generator<[Path, Entry]> {
  for (const entry of map.kind === 'map' ? map.entries.values() : []) {
    yield [[...parent, entry.key], entry]
    yield* entriesOf(entry.value, [...parent, entry.key])
  }
}

/** Undefined where nothing of it may be copied. */
function withoutPrivateValues(
  node: Node,
  path: Path,
  copyOf: (path: Path, text: string) => string | undefined,
): Node | undefined {
  if (node.kind === 'list')
    return listOf(
      node.items.flatMap((item, index) => withoutPrivateValues(item, [...path, String(index)], copyOf) ?? []),
    )
  if (node.kind === 'map') {
    const entries = [...node.entries].filter(([key]) => !isRandom(key))
    return mappingOf(
      entries.map(([key, { value }]) =>
        entryOf(key, withoutPrivateValues(value, [...path, key], copyOf) ?? scalarOf(null)),
      ),
    )
  }
  const text = textOf(node)
  const copy = text === '' || typeof node.value === 'boolean' ? text : copyOf(path, text)
  return copy === undefined ? undefined : copy === text ? node : scalarOf(copy)
}

/** In `<<: { password: x }` beside another password, the first is in the text and under no key. Such a file is written anew. */
function withoutOverriddenMerges(document: Document): Document {
  if (!/<<\s*:\s*(?![\s*]|\[\s*\*)/.test(document.text)) return document
  const edits = Array.from(
    document.root.entries,
    ([key, { value }]): SetEdit => ({ kind: 'set', path: [key], value: nodeOf(plainData(value)) }),
  )
  return editDocument(parseDocument(document.format, '', document.file), edits)
}

/** An earlier line for the same .env name would escape the blanking, and so would a line that is passed over. */
function withoutUnusedLines(local: Document): Document {
  const { format, text, file } = local
  const splices = (formatOf(local).linesWithoutEffect?.(local) ?? []).map(({ start, end }) => ({
    start: lineStart(text, start),
    end: nextLineStart(text, end),
    text: '',
  }))
  return splices.length === 0 ? local : parseDocument(format, applySplices(text, splices), file)
}
