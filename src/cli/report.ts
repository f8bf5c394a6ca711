// A build's report in words.

import type { BuildReport, FileReport } from '../builder/api'
import { type RatedFinding, someOf } from '../findings/finding'
import type { Change, ValueOrigin } from '../sync/change'
import type { Output, Span, Style } from './output'

const MAX_LINES = 10
const MAX_ALIKE = 3
const MAX_COMMAND_WIDTH = 80
const SHELF = 'kept in .params/removed.json'
const SIGNS: Record<Change['action'], readonly [Style, string]> = {
  add: ['green', '+'],
  restore: ['green', '+'],
  set: ['yellow', '~'],
  rename: ['yellow', '~'],
  remove: ['red', '-'],
}

const ORIGINS: Record<Exclude<ValueOrigin, 'environment'>, string> = {
  default: 'default',
  answer: 'your answer',
  generated: 'generated',
  section: 'new top-level key',
  comment: 'new option, as a comment',
  reference: 'now refers to the new name',
  vault: 'from the vault',
}

export function printReport(report: BuildReport, output: Output, command: string): void {
  for (const file of report.files) {
    if (file.status === 'skipped') output.info(`Skipping the "${file.file}" file: ${file.reason}.`)
    else if (file.status === 'unchanged') {
      if (!report.cancelled && !isUnfinished(file.file, report.findings))
        output.info(`The "${file.file}" file is up to date.`)
    } else if (report.dryRun) printPlan(file, output)
    else printOutcome(file, output, command)
  }
  output.findings(report.dryRun ? report.findings : shortened(report.findings))
}

/** Whether its owner has something left to do, so that "up to date" would be wrong. */
export function isUnfinished(file: string, findings: readonly RatedFinding[]): boolean {
  const codes = ['UNFILLED', 'NO_LOCAL_FILE', 'NOT_MERGED', 'MERGE_BY_HAND', 'LIKELY_RENAME', 'OLD_NAME']
  return findings.some((finding) => finding.file === file && codes.includes(finding.code))
}

export function hasSomethingToSay({ files, findings }: BuildReport): boolean {
  return findings.length > 0 || files.some(({ status }) => status === 'created' || status === 'updated')
}

/** The first few warnings of a kind, and one line for the others. `params check` has them all. */
function shortened(findings: readonly RatedFinding[]): RatedFinding[] {
  return [...groupedBy(findings, ({ code }) => code).values()].flatMap((alike) => {
    const [first] = alike.slice(MAX_ALIKE)
    // Each pair has to be read before all are accepted.
    if (first?.code === 'LIKELY_RENAME')
      return alike.map((each) => (each === alike.at(-1) ? each : { ...each, fix: '' }))
    const names = alike.slice(MAX_ALIKE).flatMap(({ name }) => name ?? [])
    if (!first || names.length < 2 || names.length < alike.length - MAX_ALIKE) return alike
    return [
      ...alike.slice(0, MAX_ALIKE),
      { code: first.code, severity: first.severity, cause: `The same goes for ${someOf(names)}.`, fix: '' },
    ]
  })
}

function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>()
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? []
    groups.set(keyOf(item), group)
    group.push(item)
  }
  return groups
}

function printPlan({ file, status, summary, changes }: FileReport, output: Output): void {
  output.line(['bold', `Would ${status === 'created' ? 'create' : 'update'} the "${file}" file`])
  if (summary) output.line(`  ${summary}`)
  for (const change of changes) output.line(...changeLine(change))
}

function printOutcome(report: FileReport, output: Output, command: string): void {
  const { file, status } = report
  output.info(['bold', `${status === 'created' ? 'Creating' : 'Updating'} the "${file}" file`])
  if (report.summary) output.info(`  ${report.summary}`)
  // Enter on a placeholder is no answer to speak of.
  const changes = report.changes.map(
    (change): Change => (change.blank && change.source === 'answer' ? { ...change, source: 'default' } : change),
  )
  const singly = changes.filter(({ source }) => source !== 'default' && source !== 'comment')
  const hasRoom = singly.length <= MAX_LINES
  for (const change of hasRoom ? singly : []) output.info(...changeLine(change))
  const inGroups = changes.filter(({ source }) => !hasRoom || source === 'default' || source === 'comment')
  for (const [reason, group] of groupedBy(inGroups, ({ action, source }) => reasonFor({ action, source })))
    output.info('  ', SIGNS[group[0]?.action ?? 'add'], ` ${someOf(group.map(({ name }) => name))}`, [
      'dim',
      ` (${reason})`,
    ])

  if (!hasRoom && changes.some(({ oldValueKept }) => oldValueKept))
    output.info(['dim', `  The old values are ${SHELF}.`])

  const blanks = changes.filter(({ blank }) => blank).map(({ name }) => name)
  const defaults = changes
    .filter(({ source, suppliedBy }) => source === 'default' && !suppliedBy)
    .map(({ name }) => name)
  const reask = (names: readonly string[]): Span => {
    const separator = names.some((name) => name.startsWith('-')) ? '-- ' : ''
    const words = names.slice(0, MAX_COMMAND_WIDTH).map(shellWord).join(' ')
    return ['cyan', `${command} --reask ${words.length > MAX_COMMAND_WIDTH ? 'NAME...' : separator + words}`]
  }
  if (blanks.length > 0)
    output.info('  ', ['yellow', 'Still to fill in:'], ` ${someOf(blanks)}. Edit the file, or run: `, reask(blanks))
  else if (defaults.length > 0) output.info('  To choose your own values: ', reask(defaults))
}

function changeLine(change: Change): Span[] {
  const value = change.value === undefined ? '' : `: ${change.value}`
  return [
    '  ',
    SIGNS[change.action],
    ` ${change.name}${value}`,
    ['dim', ` (${reasonFor(change)}${change.oldValueKept ? `; the old value is ${SHELF}` : ''})`],
  ]
}

function reasonFor({
  action,
  name,
  source,
  variable = 'the environment',
  from = 'an old name',
  fromFile,
}: Partial<Change>): string {
  if (action === 'remove') return `outdated; ${SHELF}`
  if (fromFile) return `moved from ${from === name ? '' : `${from} in `}${fromFile}`
  if (action === 'restore') return 'restored: your earlier value is back'
  if (action === 'rename') return from === name ? 'moved to its new place' : `renamed from ${from}`
  return source === 'environment' ? `from ${variable}` : source ? ORIGINS[source] : ''
}

export function shellWord(word: string): string {
  // cmd.exe passes single quotes on.
  if (process.platform === 'win32') return /^[\w.:/\\@+-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`
  return /^[\w.,:/@%+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`
}
