// The top-level sections of a Compose file, by lines, so that no form of YAML in the rest of it is in the way.

import type { Lines } from '../lines'
import type { Change, HeadingChange } from '../lock/format'
import type { Plan, RecipePlanner } from '../plan'
import { cutWithLeastHarm, rangesWithBlankLine, withBlankLineAbove } from './cut'
import { isMarker, topLevelKey } from './markers'

export interface Section {
  heading: number
  /** Past its last line. */
  end: number
  /** What follows the colon, without a comment or an anchor. */
  value: string
  /** Its lines that are neither blank nor comments. */
  content: string[]
}

export const isContent = (line: string): boolean => !/^\s*(?:#|$)/.test(line)
export const isEmptyValue = (value: string): boolean => /^(?:[ \t]+(?:\{ *\}|\[ *\]|~|null))?$/.test(value)

export function findSection({ all }: Lines, name: string): Section | undefined {
  const heading = all.findIndex((line) => topLevelKey(line) === name)
  if (heading < 0) return undefined
  const next = all.findIndex((line, index) => index > heading && /^[^\s#]/.test(line))
  const own = all.slice(heading + 1, next < 0 ? undefined : next)
  const last = own.findLastIndex((line) => /^\s+\S/.test(line) || (isMarker(line) && line.startsWith('###<')))
  const value = (all[heading] ?? '').replace(/^[^:]*:(?:\s+&\S+\s*$)?|\s+#.*$/g, '').trimEnd()
  return { heading, end: heading + last + 2, value, content: own.filter(isContent) }
}

/** Sees that the section is there and can take lines, and gives the line for them to go before. */
export function openSection(planner: RecipePlanner, file: string, name: string): number {
  const { plan } = planner
  const lines = plan.linesOf(file)
  const section = findSection(lines, name)
  plan.allowShowing(`${name}:`)
  if (!section) {
    const added = withBlankLineAbove(lines.end, [`${name}:`])
    plan.files.setText(file, lines.insert(lines.end, added).text)
    planner.record({ kind: 'heading', file, section: name })
    return lines.end + added.length
  }
  if (section.value !== '') {
    plan.files.setText(file, withHeading(lines, section, `:${section.value}`, ':'))
    planner.record({ kind: 'heading', file, section: name, was: section.value })
  }
  return section.end
}

export function undoHeading(plan: Plan, change: HeadingChange, neighbours: readonly Change[]): boolean {
  const { file, was } = change
  const lines = plan.linesOf(file)
  const section = findSection(lines, change.section)
  if (section?.value !== '') return true
  const { heading, end, content } = section
  if (content.length > 0 || lines.all.slice(heading, end).some(isMarker)) return false
  plan.allowShowing(`${change.section}:`)
  if (was !== undefined) plan.files.setText(file, withHeading(lines, section, ':', `:${was}`))
  else if (lines.all[heading] === `${change.section}:`) {
    const spans = rangesWithBlankLine(lines, [heading, heading + 1], (line) => topLevelKey(line) !== undefined)
    plan.files.setText(file, cutWithLeastHarm(lines, spans, neighbours).text)
  }
  return true
}

/** Changes the line in place, so that it keeps its own line break. */
function withHeading(lines: Lines, { heading }: Section, from: string, to: string): string {
  const at = lines.text.indexOf(from, lines.offsetOf(heading))
  return lines.text.slice(0, at) + to + lines.text.slice(at + from.length)
}
