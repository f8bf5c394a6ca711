// Reads a file that is treated as text, and says what a build makes of it. It writes nothing.

import type { Checkout } from '../../checkout/checkout'
import { type Finding, findingAt } from '../../findings/finding'
import type { FindingCode } from '../../findings/table'
import { readText, type TextFile } from '../../formats/text/text-file'
import { isDevelopmentOrTest } from '../../project/environment-names'
import { pathInPackage, type TextSettings } from '../../project/file-settings'
import { ifPossible, ParamsError } from '../../system/errors'
import { standingsInGit } from '../../system/git-state'
import { path } from '../../system/node'
import { realPath } from '../../system/read'
import type { FileReport } from '../api'
import { earlierFolder, readRecord, recordedExample } from '../record'
import type { FileOutcome } from '../report'
import { seenByGit } from '../written'
import { planText, type TextPlan } from './plan'

export interface TextDraft {
  settings: TextSettings
  example: TextFile
  own: TextFile | undefined
  plan: TextPlan
  /** The example has a text that the record lacks. */
  isNewText: boolean
}

export interface SkippedText {
  settings: TextSettings
  reason: string
}

const MAX_SHOWN_LINES = 12
const MAX_SHOWN_WIDTH = 120

/** With `isDone`, its owner says that the example's changes are dealt with. */
export function draftText(checkout: Checkout, settings: TextSettings, isDone = false): TextDraft | SkippedText {
  const { root } = checkout
  const { file, home } = settings
  if (settings.devOnly && checkout.isProductionInstall(settings))
    return { settings, reason: 'it is dev-only, and this is a production install' }
  if (realPath(root, file) === realPath(root, settings.example))
    throw new ParamsError(
      'SAME_FILE',
      ['"file" and "example" are the same file.', 'Give the local file a path of its own.'],
      { file },
    )
  const example = readText(root, settings.example)
  if (!example) return { settings, reason: `there is no ${settings.example}` }
  const own = readText(root, file)
  const earlier = recordedExample(readRecord(root, home), pathInPackage(settings))
  const hasText = own !== undefined && (/\S/.test(own.text) || own.text === example.text)
  const plan = planText({
    example: example.text,
    own: hasText ? own.text : undefined,
    earlier: isDone ? example.text : earlier,
  })
  return { settings, example, own, plan, isNewText: earlier !== example.text }
}

/** `command` is the build that mends it. Unless the draft `isCarriedOut`, what it would change is a finding. */
export function outcomeOfText(draft: TextDraft | SkippedText, command: string, isCarriedOut: boolean): FileOutcome {
  const { file, example } = draft.settings
  const unchanged: FileReport = { file, status: 'unchanged', changes: [], problems: [] }
  if ('reason' in draft) return { report: { ...unchanged, status: 'skipped', reason: draft.reason }, findings: [] }
  const { plan } = draft
  if (isCarriedOut && plan.action === 'copy')
    return {
      report: { ...unchanged, status: 'created', summary: `A copy of ${example}, for you to edit.` },
      findings: [],
    }
  if (isCarriedOut && plan.action === 'merge') {
    const summary = `It takes the changes of ${example}, and the old file is kept in ${earlierFolder(draft.settings.home)}.`
    return { report: { ...unchanged, status: 'updated', summary }, findings: [] }
  }
  return { report: unchanged, findings: leftToDo(draft, command) }
}

function leftToDo({ settings: { file, example }, plan }: TextDraft, command: string): Finding[] {
  const say = (code: FindingCode, cause: string, fix: string, lines: readonly string[] = []): Finding[] => [
    { ...findingAt({ file }, code, cause, fix), ...(lines.length > 0 && { excerpt: shortened(lines) }) },
  ]
  if (plan.action === 'copy') return say('NOT_COPIED', 'the file does not exist.', `Run "${command}".`)
  if (plan.action === 'merge' && !plan.isOnlyComments)
    return say('NOT_MERGED', `${example} has changed.`, `To take these changes, run "${command}".`, plan.shown)
  if (plan.action !== 'ask owner') return []
  const cause = plan.knowsEarlier
    ? `${example} has changed where you have too, so your file stays as it is.`
    : `${example} has settings that your file lacks.`
  const fix = `Make these changes by hand. To skip them, run "${command} --mark-done ${file}".`
  return say('MERGE_BY_HAND', cause, fix, plan.shown)
}

function shortened(lines: readonly string[]): string[] {
  const rest = lines.length - MAX_SHOWN_LINES
  const cut = (line: string): string => (line.length > MAX_SHOWN_WIDTH ? `${line.slice(0, MAX_SHOWN_WIDTH)}...` : line)
  return [...lines.slice(0, MAX_SHOWN_LINES).map(cut), ...(rest > 0 ? [`and ${rest} more lines`] : [])]
}

export function textFileNamed(name: string, files: readonly TextSettings[]): TextSettings {
  const found = files.find(({ file }) => path.normalize(file) === path.normalize(name))
  if (found) return found
  const names = files.map(({ file }) => file)
  const fix = names.length > 0 ? `Name ${names.join(' or ')}.` : 'This project has none.'
  throw new ParamsError('CONFIG', ['--mark-done is only for a file that is merged as text.', fix], { file: name })
}

export function hasSomethingToWrite(draft: TextDraft | SkippedText): draft is TextDraft {
  return 'plan' in draft && draft.plan.action !== 'ask owner' && (draft.isNewText || draft.plan.action === 'copy')
}

export function aboutNewCopy(checkout: Checkout, settings: TextSettings): Finding[] {
  const { root } = checkout
  const { file } = settings
  const environment = ifPossible(() => checkout.environmentOf(settings))
  const cause = `the environment is "${environment}", but the file has the example's values for development.`
  return [
    ...seenByGit(file, standingsInGit(root, [file]).get(file), ''),
    ...(environment !== undefined && !isDevelopmentOrTest(environment)
      ? [findingAt({ file }, 'DEVELOPMENT_VALUE', cause, 'Set what is right for this machine.')]
      : []),
  ]
}
