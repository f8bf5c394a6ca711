import { commentAfter } from '../text/lines'
import type { Entry } from '../tree'
import type { YamlDocument } from './read'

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
