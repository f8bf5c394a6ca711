// `params tidy`: reads, plans and writes one local file after another.

import { Checkout } from '../../checkout/checkout'
import { bytesFor, type TextFile } from '../../formats/text/text-file'
import { type FileSettings, pathInPackage } from '../../project/file-settings'
import { selfIgnoringFolder } from '../../project/memory'
import { withProjectLock } from '../../system/lock'
import { path } from '../../system/node'
import { realPath } from '../../system/read'
import { writeFiles } from '../../system/write'
import type { BuildOptions } from '../api'
import { draftAll, isDraft, type Skipped } from '../draft-files'
import { openFile } from '../file'
import type { Draft } from '../plan'
import { readProjects } from '../projects'
import { keepingEarlier, readRecord, recordedLines, recordWrite } from '../record'
import { itemOf, readShelf, shelfWrites, withItems } from '../shelf'
import { committedVersions } from './history'
import { planTidy, type TidyPlan } from './plan'

export type TidyOutcome = { file: string } & (
  | { status: 'skipped'; reason: string }
  | { status: 'unchanged' }
  | { status: 'tidied'; example: string; dropped: string[]; extra: string[]; keptIn: string | undefined }
)

export async function runTidy(
  root: string,
  options: Pick<BuildOptions, 'env' | 'workspaces' | 'dryRun'>,
): Promise<TidyOutcome[]> {
  const projects = readProjects(new Checkout(root, { processEnv: process.env, env: options.env }), options)
  const outcomes: TidyOutcome[] = []
  for (const { home, files, textFiles } of projects) {
    const work = (): TidyOutcome[] => {
      const checkout = new Checkout(root, { processEnv: process.env, env: options.env })
      const drafts = draftAll(checkout, files, { ifPresent: projects.length > 1 }).slice(0, files.length)
      return drafts.map((draft) => tidyFile(checkout, draft, files, options.dryRun === true))
    }
    outcomes.push(
      ...(options.dryRun || files.length === 0 ? work() : await withProjectLock(path.resolve(root, home), work)),
    )
    for (const { file } of textFiles) outcomes.push({ file, status: 'skipped', reason: 'it is merged as text' })
  }
  return outcomes
}

function tidyFile(
  checkout: Checkout,
  draft: Draft | Skipped,
  files: readonly FileSettings[],
  dryRun: boolean,
): TidyOutcome {
  if (!isDraft(draft)) return { file: draft.settings.file, status: 'skipped', reason: draft.reason }
  const { root } = checkout
  const { before } = draft
  const { settings, dist, local } = draft.file
  const { file, home } = settings
  if (!before || !local) return { file, status: 'skipped', reason: 'there is nothing in it yet' }
  if (files.some((other) => other !== settings && realPath(root, other.file) === realPath(root, file)))
    return { file, status: 'skipped', reason: 'several entries build it' }

  const { movedAway, memoryName } = draft.file
  const plan = planTidy({ ...draft, file: openFile(checkout, draft.file, { movedAway, memoryName }) }, local, {
    versions: dist.schema.layers.flatMap((layer) => committedVersions(root, layer)),
    lines: recordedLines(readRecord(root, home), pathInPackage(settings)),
  })
  if (typeof plan === 'string') return { file, status: 'skipped', reason: plan }
  if (plan.text === before.text) return { file, status: 'unchanged' }
  const keptIn = dryRun ? undefined : write(root, settings, plan, before)
  const dropped = plan.dropped.map(({ name }) => name)
  return { file, status: 'tidied', example: dist.document.file, dropped, extra: plan.extra, keptIn }
}

/** The old file and the dropped values are kept before the file changes. Returns the name of the old file's copy. */
function write(root: string, settings: FileSettings, { text, dropped }: TidyPlan, before: TextFile): string {
  const { file, home } = settings
  const date = new Date().toISOString()
  const items = dropped.map(({ path, source }) =>
    itemOf({ path, source, reason: 'outdated' }, pathInPackage(settings), date),
  )
  const kept = keepingEarlier(root, settings, readRecord(root, home))
  writeFiles(root, [
    selfIgnoringFolder(home),
    kept.write,
    ...(items.length > 0 ? shelfWrites(home, withItems(readShelf(root, home), items)).slice(1) : []),
    recordWrite(home, kept.record),
    { name: file, content: bytesFor(file, text, before.encoding).bytes },
  ])
  return kept.write.name
}
