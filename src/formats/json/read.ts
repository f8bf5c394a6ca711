import { printParseErrorCode, visit } from 'jsonc-parser'
import type { CauseAndFix } from '../../system/errors'
import { checkBeforeParsing } from '../text/before-parsing'
import { duplicateKeyError, type Source, syntaxError, tooDeepError } from '../text/syntax-error'
import {
  type CommentStyle,
  type Document,
  type Entry,
  type List,
  MAX_DEPTH,
  type Mapping,
  mappingOf,
  type Node,
  type Primitive,
} from '../tree'

export interface JsonDocument extends Document {
  comments: { start: number; end: number }[]
}

export const JSON_COMMENTS: CommentStyle = { marker: '//', lineStart: /^(?:\/\/|\/\*|\*)/, mayHang: false }

const EXPLANATIONS: Record<string, CauseAndFix> = {
  CommaExpected: ['a comma is missing before this.', 'Add it.'],
  ColonExpected: ['a colon is missing after the key.', 'Add it.'],
  CloseBraceExpected: ['a { is never closed.', 'Add the }.'],
  CloseBracketExpected: ['a [ is never closed.', 'Add the ].'],
  UnexpectedEndOfString: ['a quote is not closed on its line.', 'Close it, and write a line break as \\n.'],
  UnexpectedEndOfComment: ['a /* comment is never closed.', 'Add the */.'],
  InvalidEscapeCharacter: ['bad escape.', 'Double the backslash.'],
  InvalidUnicode: ['bad escape: \\u takes four hex digits.', 'Double the backslash if it is text.'],
  InvalidCharacter: ['a control character or tab inside quotes.', 'Escape it.'],
  EndOfFileExpected: ['text follows the closing bracket.', 'Delete it.'],
}

/** JSON, with the comments and trailing commas that configuration files often have. */
export function parseJson(text: string, file: string): JsonDocument {
  const source = { file, text }
  checkBeforeParsing(source)
  const comments: JsonDocument['comments'] = []
  const root = readTree(source, comments) ?? mappingOf()
  if (root.kind !== 'map') {
    throw syntaxError(
      source,
      root.start,
      ['the file does not hold an object.', 'Write it as { "key": value }.'],
      'NOT_A_MAP',
    )
  }
  return { format: 'json', commentStyle: JSON_COMMENTS, file, text, root, comments }
}

function readTree(source: Source, comments: JsonDocument['comments']): Node | undefined {
  const open: { node: List | Mapping; key?: Pick<Entry, 'key' | 'previousEnd' | 'start' | 'keyEnd'> }[] = []
  let root: Node | undefined
  let cursor = 0

  const finish = (value: Node): void => {
    cursor = value.end
    const parent = open.at(-1)
    if (!parent) root = value
    else if (parent.node.kind === 'list') parent.node.items.push(value)
    else if (parent.key) {
      const first = parent.node.entries.get(parent.key.key)
      const entry = { ...parent.key, value, valueStart: value.start, end: value.end }
      // npm takes the last, and people write their comments under "//".
      if (first && !/(?:^|[\\/])package\.json$/.test(source.file))
        throw duplicateKeyError(source, first.key, first.start, entry.start)
      if (first) parent.node.written ??= [...parent.node.entries.values()]
      parent.node.written?.push(entry)
      parent.node.entries.set(entry.key, entry)
    }
  }
  const begin = (node: List | Mapping): void => {
    if (open.push({ node }) > MAX_DEPTH) throw tooDeepError(source, node.start)
    cursor = node.start + 1
  }
  const close = (offset: number): void => finish(Object.assign(open.pop()?.node as Node, { end: offset + 1 }))

  visit(
    source.text,
    {
      onObjectBegin: (start) => begin({ kind: 'map', entries: new Map(), start, end: -1 }),
      onArrayBegin: (start) => begin({ kind: 'list', items: [], start, end: -1 }),
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty: (key, start, length) => {
        Object.assign(open.at(-1) ?? {}, { key: { key, previousEnd: cursor, start, keyEnd: start + length } })
      },
      onLiteralValue: (parsed: Primitive, start, length) => {
        const spelling = typeof parsed === 'number' ? source.text.slice(start, start + length) : undefined
        const losesDigits = spelling !== undefined && /^-?\d+$/.test(spelling) && !Number.isSafeInteger(parsed)
        finish({ kind: 'scalar', value: losesDigits ? spelling : parsed, spelling, start, end: start + length })
      },
      onComment: (start, length) => {
        comments.push({ start, end: start + length })
      },
      onError: (code, offset) => {
        const fallback: CauseAndFix = [
          'this is not valid JSON.',
          'Put keys and text in double quotes, and give each key a value.',
        ]
        throw syntaxError(source, offset, EXPLANATIONS[printParseErrorCode(code)] ?? fallback)
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  )
  return root
}
