// Points of YAML's syntax that its reader and its editor share.
import { commentAfter, isLineBreak, lineEnd } from '../text/lines'
import type { Document, Entry } from '../tree'
import { noMarks, type YamlDocument, type YamlMarks } from './document'

const isYamlDocument = (document: Document): document is YamlDocument => 'anchors' in document

/** For the document that an edit copies from, which comes as any document. */
export function yamlMarksOf(document: Document): YamlMarks {
  return isYamlDocument(document) ? document : noMarks()
}

export function isMergeEntry(text: string, entry: Entry): boolean {
  return entry.key === '<<' && text[entry.keyEnd - 1] === '<'
}

/** The entries that a map's merge keys bring, whether or not its own keys override them. */
export function mergedEntries(merges: readonly Entry[]): Map<string, Entry> {
  const merged = new Map<string, Entry>()
  for (const source of merges.flatMap(({ value }) => (value.kind === 'list' ? value.items : [value]))) {
    if (source.kind === 'map') for (const [key, entry] of source.entries) if (!merged.has(key)) merged.set(key, entry)
  }
  return merged
}

/** The next offset that is not white space, a comment, or one of the characters in `also`. */
export function skipTrivia(text: string, offset: number, also = ''): number {
  let at = offset
  for (let character = text[at]; character !== undefined; character = text[at]) {
    if (character === '#') at = lineEnd(text, at)
    else if (character === ' ' || character === '\t' || isLineBreak(character) || also.includes(character)) at++
    else break
  }
  return at
}

/** Text that was likely typed as the value, and that YAML takes for something else. */
export function droppedYaml({ text, aliases }: YamlDocument, { value, valueStart, end }: Entry): string | undefined {
  if (value.kind !== 'scalar') return undefined
  const first = text[valueStart]
  if (first === '&' && !aliases.some(({ node }) => node === value))
    return 'follows the &, which YAML takes for an anchor'
  if (first === '!' && value.value !== '' && /^![^!/]+$/.test(value.tag ?? ''))
    return 'follows the !, which YAML takes for a tag'
  const isBare = value.start === value.end || value.spelling !== undefined
  const isOneWord = /^[ \t]+#\S+$/.test(commentAfter(text, end).trimEnd())
  // After a value, a word in letters is an ordinary comment.
  const mayBeMeant = value.start === value.end || /^[ \t]+#\S*\d/.test(commentAfter(text, end))
  return isBare && isOneWord && mayBeMeant ? 'follows the #, which starts a comment' : undefined
}
