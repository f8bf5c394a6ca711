import type { KeyChange } from '../../check/diff/changes'
import { type DiffReport, diff } from '../../check/diff/diff'
import { type Invocation, UsageError } from '../command'
import { printable, shortened } from '../output'

/** How the project's own words are set off from ours. */
type Quote = (text: string) => string

const MAX_TEXT_LENGTH = 200
const HEADINGS: [string, (change: KeyChange) => boolean][] = [
  ['Required: set these before you deploy', ({ kind, need }) => kind === 'required' || need === 'required'],
  ['New', ({ kind, need }) => kind === 'added' && need !== 'required'],
  ['Renamed', ({ kind }) => kind === 'renamed'],
  ['Removed', ({ kind }) => kind === 'removed'],
  ['Changed defaults', ({ kind }) => kind === 'default'],
  ['Changed types', ({ kind }) => kind === 'type'],
]

export function run({ root, operands: [spec], flag, output }: Invocation): void {
  if (flag('json') && flag('markdown')) throw new UsageError('Give --json or --markdown, not both.')
  const report = diff(root, spec)
  if (flag('json')) output.json(report)
  else if (flag('markdown')) {
    const sections = sectionsOf(report, codeSpan).map(
      ([heading, items]) => `\n**${heading}**\n\n${items.map((item) => `- ${item}\n`).join('')}`,
    )
    output.raw(`${sections.length > 0 ? '### ' : ''}${titleOf(report, codeSpan)}\n${sections.join('')}`)
  } else {
    output.line(titleOf(report, brief))
    for (const [heading, items] of sectionsOf(report, brief)) {
      output.line(['bold', heading])
      for (const item of items) output.line(`  ${item}`)
    }
  }
}

const brief = (text: string): string => shortened(text, MAX_TEXT_LENGTH)

/** Nothing in a code span is markup, a link or a mention. */
function codeSpan(text: string): string {
  const inner = printable(brief(text))
  const fence = '`'.repeat(Math.max(0, ...Array.from(inner.matchAll(/`+/g), ([run]) => run.length)) + 1)
  const gap = fence.length > 1 || inner.trim() === '' ? ' ' : ''
  return fence + gap + inner + gap + fence
}

function titleOf({ from, to, hasDiverged, changes, lackingSecrets }: DiffReport, quote: Quote): string {
  const since = `${to ? `in ${quote(to)} ` : ''}since ${hasDiverged ? 'it branched from ' : ''}${quote(from)}`
  return changes.length + lackingSecrets.length > 0 ? `Changed settings ${since}` : `No setting has changed ${since}.`
}

function sectionsOf({ changes, lackingSecrets }: DiffReport, quote: Quote): [heading: string, items: string[]][] {
  const secrets = lackingSecrets.map(
    ({ name, home, environments }) =>
      `${quote(name)}${home === '.' ? '' : ` of ${quote(home)}`}: not in ${environments.map(quote).join(', ')}`,
  )
  const guessed = new Set(
    changes.flatMap(({ guessed, file, name, from }) => (guessed ? [`${file} ${name}`, `${file} ${from}`] : [])),
  )
  const shown = changes.filter(
    ({ kind, file, name, need }) =>
      !(kind === 'added' || kind === 'removed') || need === 'required' || !guessed.has(`${file} ${name}`),
  )
  const sections = HEADINGS.map(([heading, isUnder]): [string, string[]] => [
    heading,
    shown.filter(isUnder).map((change) => itemOf(change, quote)),
  ])
  sections.splice(1, 0, ['Secrets that a vault lacks', secrets])
  return sections.filter(([, items]) => items.length > 0)
}

function itemOf(change: KeyChange, quote: Quote): string {
  const { name, file, environment } = change
  const details = detailsOf(change, quote).filter(Boolean).join('; ')
  return `${quote(name)} in ${quote(file)}${environment ? ` for ${quote(environment)}` : ''}${details && `: ${details}`}`
}

function detailsOf(
  { kind, name, from = '', to, fromFile, guessed, need, secret, type, variables, help }: KeyChange,
  quote: Quote,
): unknown[] {
  if (guessed) return [`seems to replace ${quote(from)}`]
  if (kind === 'renamed')
    return [`was${from === name ? '' : ` ${quote(from)}`}${fromFile ? ` in ${quote(fromFile)}` : ''}`]
  if (kind === 'required') return ['was optional']
  if (kind === 'default' || kind === 'type')
    return [from === to ? 'a secret' : `from ${quote(from)} to ${quote(to ?? '')}`]
  return [
    need === 'option' && 'optional',
    need === 'placeholder' && 'its default is only a placeholder',
    secret && 'secret',
    type && quote(type),
    to !== undefined && `default ${quote(to)}`,
    variables && `set by ${variables.map(quote).join(', ')}`,
    help && quote(help),
  ]
}
