// Which of an example's comments speak of which key.

import { type Line, linesAbove, wordsOfComment } from '../../formats/text/comments'
import { type Document, type Entry, type Mapping, writtenEntries } from '../../formats/tree'
import { commentBeside } from '../../schema/read-comment'
import { wordsIn } from '../secrecy/names'
import { type Need, needIn } from './wording'

export interface Comments {
  /** The key's own words, above it and beside it. */
  own: string
  /** What they say, or else the title of the key's paragraph. */
  nearby: Need | undefined
  /** What the nearest heading says that says anything. */
  section: Need | undefined
}

/** A heading holds until the next one of its `style`, so that one of another style can lie within it. */
interface Heading {
  style: string
  need: Need | undefined
}

const COMMENTED_OUT_KEY = /^\s*(?:export )?([A-Za-z_][\w.-]*)=|^\s*"?([a-z][\w.-]*)"?: /
const RULE = /^(?:#|\/\/)? ?([#=*~_\u2500-\u257f-])\1{2,}|^(##) /
const BARE_TITLE =
  /^\W*(?:optional|required|mandatory)(?:\W+(?:env|environment|variables|vars|settings|config\w*|features|keys|values))*\W*$/i

export function commentsOfMap(document: Document, map: Mapping): Map<Entry, Comments> {
  const comments = new Map<Entry, Comments>()
  let headings: Heading[] = []
  let title: Need | undefined
  for (const entry of writtenEntries(map)) {
    const blocks = blocksOf(linesAbove(document, entry))
    headings = blocks.reduce((open, block, index) => withHeading(open, block, index < blocks.length - 1), headings)
    const above = withoutNeighbours(blocks.at(-1) ?? [], entry.key)
    const own = [...above, commentBeside({ document, entry }) ?? ''].join('\n')
    if (blocks.length > 1) title = undefined
    if (isTitle(above[0] ?? '', entry.key)) title = needIn(above[0] ?? '') ?? title
    comments.set(entry, { own, nearby: needIn(own) ?? title, section: headings.findLast(({ need }) => need)?.need })
  }
  return comments
}

/** Split at blank lines. The last block is the one that touches the key, and may be empty. */
function blocksOf(lines: readonly Line[]): string[][] {
  const blocks: string[][] = [[]]
  for (const { text } of lines) text === '' ? blocks.push([]) : blocks.at(-1)?.push(text)
  return blocks
}

function withHeading(open: Heading[], block: readonly string[], standsAlone: boolean): Heading[] {
  const [first = '', second = ''] = block
  const words = block.map(wordsOfComment).find((line) => /[a-z]/i.test(line))
  if (words === undefined || COMMENTED_OUT_KEY.test(words)) return open
  const rule = RULE.exec(first) ?? RULE.exec(second)
  const isLoneLine = standsAlone && block.length === 1
  const style = rule ? (rule[1] ?? '#') : isLoneLine || BARE_TITLE.test(words) ? 'plain' : undefined
  if (style === undefined) return open
  const level = open.findIndex((heading) => heading.style === style)
  return [...(level < 0 ? open : open.slice(0, level)), { style, need: needIn(words) }]
}

/** What stands above a commented-out key, or beside it, is about that key. */
function withoutNeighbours(block: readonly string[], key: string): string[] {
  const lines = block.map(wordsOfComment).filter((line) => /[a-z]/i.test(line))
  const isNeighbour = (line: string): boolean => {
    const [, variable, name = variable] = COMMENTED_OUT_KEY.exec(line) ?? []
    return name !== undefined && name !== key && !/^(?:optional|required|default|example|note|see|e\.g\.)$/i.test(name)
  }
  return lines.slice(lines.findLastIndex(isNeighbour) + 1)
}

/** "Slack (optional)" speaks for the keys below it too. "Log level (optional)" above LOG_LEVEL does not, nor does a sentence. */
function isTitle(line: string, key: string): boolean {
  const words = wordsIn(line)
  if (wordsIn(key).every((word) => words.includes(word))) return false
  return words.length <= 3 || BARE_TITLE.test(line) || /^(?:\S+ ){1,5}[([-] ?(?:optional|required|only)/i.test(line)
}
