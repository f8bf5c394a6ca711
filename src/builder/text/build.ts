// Copies and merges the files that are treated as text.

import type { Checkout } from '../../checkout/checkout'
import { type Finding, findingAt } from '../../findings/finding'
import { bytesFor } from '../../formats/text/text-file'
import { isDevelopmentOrTest } from '../../project/environment-names'
import { pathInPackage, type TextSettings } from '../../project/file-settings'
import { attempt, ParamsError } from '../../system/errors'
import { standingsInGit } from '../../system/git-state'
import { withProjectLock } from '../../system/lock'
import { path } from '../../system/node'
import { readBytes } from '../../system/read-bytes'
import { type FileWrite, writeFiles } from '../../system/write'
import { keepingEarlier, readRecord, recordWrite } from '../record'
import type { FileOutcome } from '../report'
import { selfIgnoringFolder } from '../shelf-file'
import { seenByGit } from '../written'
import { draftText, outcomeOfText, type SkippedText, type TextDraft } from './draft'

export interface TextBuild {
  dryRun: boolean
  /** Such a file may be code that the app runs, so checking out a branch must not write it. */
  onlyReports: boolean
  /** The files that are not to be written, each with the reason. */
  left: ReadonlyMap<unknown, string>
  /** The file whose owner has dealt with its example's changes. */
  done: TextSettings | undefined
  command: string
}

export async function buildTexts(
  checkout: Checkout,
  files: readonly TextSettings[],
  build: TextBuild,
): Promise<FileOutcome[]> {
  const outcomes: FileOutcome[] = []
  for (const settings of files) {
    const reason = build.left.get(settings)
    const plan = (): TextDraft | SkippedText =>
      reason ? { settings, reason } : draftText(checkout, settings, settings === build.done)
    let draft = plan()
    const writes = !build.dryRun && !build.onlyReports && hasSomethingToWrite(draft)
    // Another install may have got there first, so the plan is made again under the lock.
    if (writes)
      draft = await withProjectLock(path.resolve(checkout.root, settings.home), () => carryOut(checkout.root, plan()))
    const { report, findings } = outcomeOfText(draft, build.command, !build.onlyReports)
    outcomes.push({
      report,
      findings: [...findings, ...(writes && report.status === 'created' ? aboutNewCopy(checkout, settings) : [])],
    })
  }
  return outcomes
}

export function textFileNamed(name: string, files: readonly TextSettings[]): TextSettings {
  const found = files.find(({ file }) => path.normalize(file) === path.normalize(name))
  if (found) return found
  const names = files.map(({ file }) => file)
  const fix = names.length > 0 ? `Name ${names.join(' or ')}.` : 'This project has none.'
  throw new ParamsError('CONFIG', ['--mark-done is only for a file that is merged as text.', fix], { file: name })
}

function hasSomethingToWrite(draft: TextDraft | SkippedText): draft is TextDraft {
  return 'plan' in draft && draft.plan.action !== 'ask owner' && (draft.isNewText || draft.plan.action === 'copy')
}

/** The old file is kept before it changes, and the example is recorded last. A run that is killed in between finds the changes made. */
function carryOut(root: string, draft: TextDraft | SkippedText): TextDraft | SkippedText {
  if (!hasSomethingToWrite(draft)) return draft
  const { settings, example, own, plan } = draft
  const { file, home } = settings
  const record = readRecord(root, home)
  const kept = plan.action === 'merge' ? keepingEarlier(root, settings, record) : undefined
  const writes: FileWrite[] = [selfIgnoringFolder(home), ...(kept ? [kept.write] : [])]
  if (plan.action === 'copy') writes.push({ name: file, content: readBytes(root, settings.example) ?? '' })
  if (plan.action === 'merge') writes.push({ name: file, content: bytesFor(file, plan.text, own?.encoding).bytes })
  const examples = { ...record.examples, [pathInPackage(settings)]: example.text }
  writes.push(recordWrite(home, { ...(kept?.record ?? record), examples }))
  // A read-only checkout in which the file is in step does without the record.
  if (plan.action === 'none') attempt(() => writeFiles(root, writes))
  else writeFiles(root, writes)
  return draft
}

function aboutNewCopy(checkout: Checkout, settings: TextSettings): Finding[] {
  const { root } = checkout
  const { file } = settings
  const environment = attempt(() => checkout.environmentOf(settings))
  const cause = `the environment is "${environment}", but the file has the example's values for development.`
  return [
    ...seenByGit(file, standingsInGit(root, [file]).get(file), ''),
    ...(typeof environment === 'string' && !isDevelopmentOrTest(environment)
      ? [findingAt({ file }, 'DEVELOPMENT_VALUE', cause, 'Set what is right for this machine.')]
      : []),
  ]
}
