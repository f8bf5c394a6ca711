// What a project's own instructions say of a key.

import { type Need, needIn } from './wording'

export interface Mention {
  need: Need | undefined
  /** The lines that name it. */
  lines: string
}

/** A variable's name stands out by itself; any other has to be in backticks or quotes. */
const NAME = /\b[A-Z][A-Z\d_]{2,}\b|(?<=[`"])[\w.-]+(?=[`"])/g
const MAX_LINE_LENGTH = 2000

/** `pages` are Markdown. The first mention that says anything decides, since the set-up comes before the reference. */
export function mentionsIn(pages: readonly string[], names: ReadonlySet<string>): Map<string, Mention> {
  const mentions = new Map<string, Mention>()
  for (const page of pages) {
    let heading: Need | undefined
    let column = -1
    for (const line of page.split('\n').map((each) => each.slice(0, MAX_LINE_LENGTH))) {
      const cells = line.startsWith('|') ? line.split('|') : []
      if (/^#+ |^\*\*[^*`]+\*\*:?\s*$/.test(line)) heading = needIn(line)
      if (cells.length === 0) column = -1
      else if (column < 0) column = cells.findIndex((cell) => /^\W*(?:required|mandatory)\W*$/i.test(cell))
      for (const name of new Set(line.match(NAME)?.filter((word) => names.has(word)))) {
        const earlier = mentions.get(name)
        const need = column < 0 ? (needIn(sentenceWith(name, line)) ?? heading) : needInCell(cells[column] ?? '')
        // A later "optional" is most often about a feature that the key also serves.
        const counts = !earlier || need === 'required' || column >= 0
        const lines = `${earlier?.lines ?? ''}${line}\n`
        mentions.set(name, { need: earlier?.need ?? (counts ? need : undefined), lines })
      }
    }
  }
  return mentions
}

/** A line that starts with the name is all about it. */
function sentenceWith(name: string, line: string): string {
  return line.indexOf(name) < 8 ? line : (line.split(/(?<=[.!?]) /).find((sentence) => sentence.includes(name)) ?? '')
}

/** Under a table's "Required", anything but a plain yes is a no or a condition. */
function needInCell(cell: string): Need {
  return /^[\s*`]*(?:yes|true|required|y|x|✅|✔\ufe0f?|✓|:white_check_mark:)[\s*`]*$/i.test(cell)
    ? 'required'
    : 'optional'
}
