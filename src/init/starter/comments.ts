// The comments of a local file that are fit to commit. People keep old passwords in them.
import { lineEnd, lineStart, nextLineStart, skipSpacesBack, startsItsLine } from '../../formats/text/lines'
import { applySplices, type Splice } from '../../formats/text/splices'
import { type Document, type Node, writtenEntries } from '../../formats/tree'
import { isHarmlessUrl } from '../../guesses/secrecy/harmless'
import { isSecretName } from '../../guesses/secrecy/names'
import { withoutAnnotations } from '../../schema/read-comment'

export interface CommentRules {
  mayCopy: (name: string, value: string) => boolean
  /** Whether a text quotes one of the file's secrets. */
  quotesSecret: (text: string) => boolean
  /** Where the entries start and end that are, or may be, secrets. */
  secretEntries: readonly { start: number; end: number }[]
}

const ASSIGNMENT = /^(\s*(?:\([a-z]+\)\s*)?(?:export\s+)?"?([A-Za-z_][\w.-]{0,80})"?\s*(?:=|:(?=\s|$)))\s*(.*)$/
const WORD =
  /^(?:[A-Z]?[a-z]{1,19}|[A-Z]{1,12}s?|[A-Z][A-Z\d]*(?:_[A-Z\d]+)+|[A-Z][a-z]{2,}[A-Z][A-Za-z]{1,8}|OAuth2?|S3|base64|\d{1,3}|[^\0-\x7f]+|[\p{L}]*[^\0-\x7f][\p{L}]*)?$/u
const TELLS_A_VALUE =
  /\b(?:was|old|older|previous(?:ly)?|former(?:ly)?|backup|instead)\b|(?:pass(?:word|phrase)?|pwd?|secret|token|key|pin|login)s?\b(?:\s*[:=]| (?:is|are)\b| \S+$)/i

/** Returns the text, and how many comments lost something. */
export function withHarmlessComments(document: Document, rules: CommentRules): { text: string; dropped: number } {
  const { text } = document
  const linesOfSecrets = new Set(rules.secretEntries.map(({ end }) => lineStart(text, end)))
  const aboveSecrets = new Set(rules.secretEntries.map(({ start }) => lineStart(text, start)))
  const splices: Splice[] = []
  let isInKey = false
  for (const { start, end } of commentsIn(document)) {
    const [, marker = '', words = ''] = /^(#+|\/\/+|\/\*+)([\s\S]*?)(?:\*\/)?$/.exec(text.slice(start, end)) ?? []
    const isAlone = startsItsLine(text, start)
    const isBlock = marker.startsWith('/*')
    isInKey ||= words.includes('-----BEGIN')
    const isBeside = !isAlone && linesOfSecrets.has(lineStart(text, start))
    const isAbove = aboveSecrets.has(nextLineStart(text, end))
    const kept =
      isInKey || (isBeside && withoutAnnotations(words).trim() !== '')
        ? undefined
        : harmlessPart(words, !isAlone ? 'beside a setting' : isAbove ? 'above a secret' : undefined, rules)
    isInKey &&= !words.includes('-----END')
    if (kept === words) continue
    if (kept !== undefined && !isBlock) splices.push({ start, end, text: marker + kept })
    else if (isAlone && lineEnd(text, end) === end)
      splices.push({ start: lineStart(text, start), end: nextLineStart(text, end), text: '' })
    else splices.push({ start: skipSpacesBack(text, start), end, text: '' })
  }
  return { text: applySplices(text, splices), dropped: splices.length }
}

/** What may be committed of a comment: all of it, a commented-out name without its value, or nothing. */
function harmlessPart(
  words: string,
  place: 'beside a setting' | 'above a secret' | undefined,
  { mayCopy, quotesSecret }: CommentRules,
): string | undefined {
  const [, start, name = '', rest = ''] = ASSIGNMENT.exec(words.slice(0, 2000)) ?? []
  const value = rest.trim().replace(/^(["'])(.*)\1,?$/, '$2')
  if (start && quotesSecret(start)) return undefined
  if (start && (value === '' || mayCopy(name, value)) && words.length <= 2000) return words
  const isSentence =
    start?.endsWith(':') &&
    /^[A-Z][a-z]+$|^[A-Z]{4,5}$/.test(name) &&
    !isSecretName(name) &&
    value.split(' ').length > 2
  if (start && !isSentence)
    return /^[a-z_.-]+$|^[A-Z][A-Z\d_]*$|^[a-z]+(?:[A-Z][a-z]+)+$/.test(name) ? start : undefined

  const tokens = withoutAnnotations(words)
    .split(/[\s*]+/)
    .filter((token) => /[\p{L}\d]/u.test(token))
  const isPlain = (token: string): boolean => !/[a-z][-./]\d/.test(token.replace(/:\/\/.*/, '')) && isWordsOrUrl(token)
  const isWordsOrUrl = (token: string): boolean =>
    isHarmlessUrl(token.replace(/^[(<]|[.,)>]+$/g, '')) ||
    token
      .replace(/^[("'`[]+|[.,:;!?)"'`\]]+$/g, '')
      .split(/[-/'’.]/)
      .every((part) => WORD.test(part))
  // One word by itself may be an old password, unless it looks like a heading.
  const [word = ''] = tokens
  const isHeading =
    /^\s*[^\s-]|--/.test(words) && (place === 'above a secret' ? /^[A-Z][a-z]+:?$|^[A-Z]{2,5}$/ : /^[A-Z]/).test(word)
  const isLoneWord = tokens.length === 1 && place !== 'beside a setting' && !isHeading && !word.includes('://')
  return tokens.every(isPlain) && !isLoneWord && !TELLS_A_VALUE.test(words.trimEnd()) && !quotesSecret(words)
    ? words
    : undefined
}

/** Comments are looked for only between the keys and values, since a value may hold a comment sign. */
function commentsIn(document: Document): { start: number; end: number }[] {
  const { text, root, commentStyle } = document
  const taken = new Map<number, number>()
  const visit = (node: Node): void => {
    if (node.kind === 'scalar') taken.set(node.start, Math.max(node.end, taken.get(node.start) ?? 0))
    else if (node.kind === 'list') node.items.forEach(visit)
    else
      for (const entry of writtenEntries(node)) {
        taken.set(entry.start, Math.max(entry.keyEnd, taken.get(entry.start) ?? 0))
        visit(entry.value)
      }
  }
  visit(root)
  const pattern = commentStyle.marker === '#' ? /#[^\r\n]*/g : /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g
  const comments: { start: number; end: number }[] = []
  let done = 0
  for (const [start, end] of [
    ...[...taken].filter(([at]) => at >= 0).sort(([a], [b]) => a - b),
    [text.length, text.length] as const,
  ]) {
    for (const { 0: comment, index } of text.slice(done, Math.max(done, start)).matchAll(pattern))
      comments.push({ start: done + index, end: done + index + comment.length })
    done = Math.max(done, end)
  }
  return comments
}
