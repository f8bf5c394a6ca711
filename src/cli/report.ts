// A build's report in words.
import type { BuildReport, Change, FileReport } from '../builder/api'
import type { Output, Span, Style } from './output'

const MAX_NAMES = 50
const SHELF = 'kept in .params/removed.json'
const SIGNS: Record<Change['action'], readonly [Style, string]> = {
  add: ['green', '+'],
  restore: ['green', '+'],
  set: ['yellow', '~'],
  rename: ['yellow', '~'],
  remove: ['red', '-'],
}

export function printReport(report: BuildReport, output: Output, command: string): void {
  for (const file of report.files) {
    if (file.status === 'skipped') output.info(`Skipping the "${file.file}" file: ${file.reason}.`)
    else if (file.status === 'unchanged') {
      if (!report.cancelled) output.info(`The "${file.file}" file is up to date.`)
    } else if (report.dryRun) printPlan(file, output)
    else printOutcome(file, output, command)
  }
  output.findings(report.findings)
}

function printPlan({ file, status, changes }: FileReport, output: Output): void {
  output.line(['bold', `Would ${status === 'created' ? 'create' : 'update'} the "${file}" file`])
  for (const change of changes) output.line(...changeLine(change))
}

function printOutcome({ file, status, changes }: FileReport, output: Output, command: string): void {
  output.info(['bold', `${status === 'created' ? 'Creating' : 'Updating'} the "${file}" file`])
  const defaults = changes.filter(({ source }) => source === 'default').map(({ name }) => name)
  for (const change of changes.filter(({ source }) => source !== 'default')) output.info(...changeLine(change))
  if (defaults.length === 0) return
  const more = defaults.length > MAX_NAMES ? ` and ${defaults.length - MAX_NAMES} more` : ''
  output.info('  ', SIGNS.add, ` ${defaults.slice(0, MAX_NAMES).join(', ')}${more}`, ['dim', ' (default)'])
  const names = more ? ['*'] : defaults
  const separator = names.some((name) => name.startsWith('-')) ? '-- ' : ''
  output.info('  To choose your own values: ', [
    'cyan',
    `${command} --reask ${separator}${names.map(shellWord).join(' ')}`,
  ])
}

function changeLine(change: Change): Span[] {
  const value = change.value === undefined ? '' : `: ${change.value}`
  return ['  ', SIGNS[change.action], ` ${change.name}${value}`, ['dim', ` (${reasonFor(change)})`]]
}

function reasonFor({ action, source, variable, from }: Change): string {
  if (action === 'remove') return `outdated; ${SHELF}`
  if (action === 'restore') return 'restored: your earlier value is back'
  if (action === 'rename') return `renamed from ${from}`
  if (source === 'environment') return `from ${variable}`
  return source === 'answer' ? 'your answer' : source === 'section' ? 'top-level key of the dist file' : String(source)
}

export function shellWord(word: string): string {
  return /^[\w.,:/@%+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`
}
