import { formatOf } from '../../formats/registry'
import { withUnixLineBreaks } from '../../formats/text/lines'
import { isBuiltOnInstall } from '../../project/install-script'
import type { Project } from '../../project/project'
import { path } from '../../system/node'
import { hashOf, readableText, textIn } from '../content'
import type { FileChange } from '../lock/format'
import type { Plan, RecipePlanner } from '../plan'
import type { SourceFile } from '../sources/folder'
import { merge, wholeFileMerging } from './merge'

const MAX_BASE_LENGTH = 128 * 1024

/** A whole file. One that is there already is never overwritten. */
export function putFile(planner: RecipePlanner, source: SourceFile): void {
  const { name: file, bytes, executable } = source
  const change = changeFor(planner, file, bytes)
  const earlier = planner.earlier(change)
  if (!planner.files.isFile(file)) {
    if (earlier && !planner.resuming) planner.record(change)
    else create(planner, change, bytes, executable)
  } else if (!earlier) planner.leave(change)
  else if (planner.belongsToAnother(earlier) || earlier.hash === change.hash) planner.record(earlier)
  else update(planner, earlier, change, source)
}

/** Makes a file to add to, if there is none. It goes again once it is back to this text. */
export function ensureFile(planner: RecipePlanner, file: string, text = ''): void {
  const bytes = Buffer.from(text)
  if (!planner.files.isFile(file)) create(planner, changeFor(planner, file, bytes), bytes, false)
}

export function undoFile(plan: Plan, { file, hash }: FileChange): boolean {
  const bytes = plan.files.isFile(file) ? plan.files.bytes(file) : undefined
  if (!bytes) return true
  if (hashOf(bytes) !== hash) return false
  plan.allowShowing(readableText(bytes) ?? '')
  const empty = emptyDistForHook(plan.project, file)
  plan.files.setBytes(file, empty === undefined ? undefined : Buffer.from(empty))
  return true
}

/** The hook fails without its dist file, so one with no keys stays. */
function emptyDistForHook({ root, files, manifest }: Project, file: string): string | undefined {
  const settings = files.find(({ distFiles }) => distFiles.flat().some((name) => path.posix.normalize(name) === file))
  if (!settings || !isBuiltOnInstall(root, manifest)) return undefined
  const keys = settings.parameterKeys ?? []
  if (!formatOf(settings).alwaysInBraces) return keys.map((key) => `${key}:\n`).join('')
  return `${JSON.stringify(Object.fromEntries(keys.map((key) => [key, {}])), null, 2)}\n`
}

function changeFor({ plan }: RecipePlanner, file: string, bytes: Buffer): FileChange {
  const text = textIn(bytes)
  plan.allowShowing(readableText(bytes) ?? '')
  const base = text === undefined || text.length > MAX_BASE_LENGTH ? undefined : withUnixLineBreaks(text)
  return { kind: 'file', file, hash: hashOf(bytes), text: base }
}

function create(planner: RecipePlanner, change: FileChange, bytes: Buffer, executable: boolean): void {
  for (const folder of planner.files.missingFolders(change.file)) planner.record({ kind: 'folder', file: folder })
  planner.files.setBytes(change.file, bytes, executable)
  planner.record(change)
}

function update(planner: RecipePlanner, earlier: FileChange, change: FileChange, source: SourceFile): void {
  const { plan } = planner
  const { file } = change
  const present = plan.files.bytes(file) as Buffer
  if ([earlier.hash, change.hash].includes(hashOf(present))) {
    plan.allowShowing(readableText(present) ?? '')
    plan.files.setBytes(file, source.bytes, source.executable)
  } else if (earlier.text === undefined || change.text === undefined) {
    planner.warn(`kept your ${file}: it is binary or too large to merge. Compare it with the recipe's by hand.`)
  } else {
    const [base = '', recipe = ''] = [earlier.text, change.text].map((text) => text.replace(/^\ufeff/, ''))
    plan.allowShowing(base)
    merge(planner, file, () => wholeFileMerging(plan, file, base, recipe))
  }
  planner.record(change)
}
