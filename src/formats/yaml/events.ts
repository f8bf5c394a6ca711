import { type Event, parseEvents, YAMLException } from 'js-yaml'
import type { CauseAndFix } from '../../system/errors'
import { countUpTo, indentAt, lineEnd, lineStart, previousLineEnd } from '../text/lines'
import { type Source, syntaxError, tooDeepError } from '../text/syntax-error'
import { MAX_DEPTH } from '../tree'

/**
 * js-yaml's events for the text, tolerating three forms that it refuses and real dist files use. It parses a doctored
 * copy, and every offset is given for the real text, from which all values are then read.
 */
export function readEvents(source: Source): Event[] {
  // A plain value may start with % or @: a letter stands in for them.
  const lettered = source.text.replace(/(?<=[\s,[{])(?:@|%(?!(?:YAML|TAG)\s))/g, 'Z')
  const plain = eventsOrFault(lettered)
  if (Array.isArray(plain)) return plain

  // So it does for brackets inside such a value, as in { path: ^/a/[a-z]+ }.
  const masked = lettered.replace(INNER_BRACKETS, (group) => `Z${group.slice(1, -1)}Z`)
  const first = masked === lettered ? plain : eventsOrFault(masked)
  if (Array.isArray(first)) return first
  if (first.reason !== 'deficient indentation') throw explain(source, first)

  // A bracket may close at its key's indent: each gets one more space.
  const padding: number[] = []
  const padded = masked.replace(/(?<!\s[|>][-+\d]{0,2}\r?\n)^ *(?=[\]}])/gm, (indent, offset: number) => {
    padding.push(offset + padding.length + 1)
    return `${indent} `
  })
  const unpad = (offset: number): number => offset - countUpTo(padding, offset)
  const second = eventsOrFault(padded)
  if (!Array.isArray(second)) throw explain(source, { ...second, offset: unpad(second.offset) })
  for (const event of second as unknown as Record<string, number | undefined>[]) {
    for (const field of OFFSET_FIELDS) if (event[field] !== undefined) event[field] = unpad(event[field])
  }
  return second
}

const INNER_BRACKETS = /(?<=[^\s,:[{"']|\?:)(?:\[[^,[\]{}\r\n]*\]|\{[^,[\]{}\r\n]*\})/g
const OFFSET_FIELDS = ['start', 'valueStart', 'valueEnd', 'anchorStart', 'anchorEnd', 'tagStart', 'tagEnd']

interface Fault {
  reason: string
  offset: number
}

function eventsOrFault(text: string): Event[] | Fault {
  try {
    // The exact limit is kept while the tree is built; this one only protects the stack.
    return parseEvents(text, { maxDepth: MAX_DEPTH + 10 })
  } catch (error) {
    if (error instanceof YAMLException) return { reason: error.reason, offset: error.mark?.position ?? 0 }
    throw error
  }
}

// js-yaml's own words can quote the file, so none of them is passed on.
const EXPLANATIONS: [reason: RegExp, explanation: CauseAndFix][] = [
  [/escape|hexadecimal/, ['bad escape in double quotes.', 'Double the backslash, or use single quotes.']],
  [/quoted scalar/, ['a quote is never closed.', 'Add the closing quote.']],
  [/within a flow collection/, ['a [ or { is never closed.', 'Add the closing bracket.']],
  [/missed comma|node content/, ['a comma is missing or doubled inside [..] or {..}.', 'Fix it, or quote the value.']],
  [/deficient/, ['a quote or bracket above is still open here.', 'Close it, or indent this line further.']],
  [/non-printable|JSON character|null byte/, ['a control character.', 'Delete it, or escape it in double quotes.']],
  [/\btag\b|anchor|alias/, ['a value that starts with !, & or * is not a valid tag, anchor or alias.', 'Quote it.']],
  [/chomping|block scalar|line break is/, ['text follows | or > on the same line.', 'Quote the value.']],
  [
    /indentation/,
    [
      'bad indentation, or a value that needs quotes.',
      'Align the line with its neighbours; quote a value that holds ": ".',
    ],
  ],
  [/mapping/, ['a line here is not "key: value".', 'Add the colon and a space after it.']],
]

function explain(source: Source, { reason, offset }: Fault): Error {
  if (reason.includes('maxDepth')) return tooDeepError(source, offset)
  const indent = indentAt(source.text, offset)
  if (indent.includes('\t') && !/escape|hexadecimal/.test(reason)) {
    const tab = lineStart(source.text, offset) + indent.indexOf('\t')
    return syntaxError(source, tab, ['a tab is used as indentation, which YAML forbids.', 'Indent with spaces.'], 'TAB')
  }
  const noBreakSpace = source.text.lastIndexOf(':\u00a0', lineEnd(source.text, offset))
  if (noBreakSpace >= lineStart(source.text, previousLineEnd(source.text, lineStart(source.text, offset)))) {
    return syntaxError(source, noBreakSpace + 1, ['a no-break space follows the colon.', 'Type an ordinary space.'])
  }
  const explanation = EXPLANATIONS.find(([pattern]) => pattern.test(reason))?.[1]
  return syntaxError(
    source,
    offset,
    explanation ?? ['this is not valid YAML.', 'Check the indentation and the quotes.'],
  )
}
