// Turns the differences between a dist and a local file into edits, each with its reason.

import { afterEdits } from '../../formats/editing/edit-tree'
import { entryAt, nodeAt, pathId, sameValue, startsWithPath } from '../../formats/tree'
import type { EnvOverride, EnvProblem } from '../../project/env-map'
import { nameMatcher } from '../../project/names'
import { asksToGenerate } from '../../schema/generated'
import { openQuestions } from '../questions/select'
import { applyAnswers } from './answers'
import { blankOf } from './blanks'
import type { Comparison, Parameter } from './compare'
import { secretFiller } from './generate'
import { planMissing } from './missing'
import type { FilePlan, PlanInput } from './plan-file'
import { Recorder } from './recorder'
import type { Rename } from './renames'
import { reasonNotToCreate, suppliedKeys } from './supplied'
import { switchedOff } from './switched-off'
import { garbledKeys, swallowedKeys } from './unread-lines'
import { invalidVariable } from './value-findings'

export interface Differences {
  comparison: Comparison
  renames: readonly Rename[]
  overrides: readonly EnvOverride[]
  problems: readonly EnvProblem[]
}

/** Later steps win: the environment comes last. */
export function planChanges(
  plan: FilePlan,
  input: PlanInput,
  { comparison, renames, overrides, problems }: Differences,
): void {
  const { settings, dist, local, reask = [] } = input
  const recorder = new Recorder(plan, input)
  const supplied = new Set([...overrides, ...problems, ...renames].map(({ path }) => pathId(path)))
  const isReasked = nameMatcher(reask)
  const elsewhere = suppliedKeys(input, comparison.missing).filter(
    ({ parameter: { path }, supplier }) =>
      !supplied.has(pathId(path)) && (supplier.wouldBeHidden || !isReasked(recorder.nameOf(path))),
  )
  plan.needless = reasonNotToCreate(input, elsewhere)
  for (const { parameter, isLeftOut } of elsewhere) {
    supplied.add(pathId(parameter.path))
    if (isLeftOut) recorder.leaveOut(parameter.path)
  }
  const settled = new Set(elsewhere.map(({ parameter }) => pathId(parameter.path)))
  const isLacking = ({ path }: Parameter): boolean => !supplied.has(pathId(path)) && !isReasked(recorder.nameOf(path))
  const off =
    local && settings.respectsCommentedOut ? switchedOff(input, local, comparison.missing.filter(isLacking)) : []
  plan.switchedOff = off.map((path) => recorder.nameOf(path))
  for (const path of off) {
    settled.add(pathId(path))
    recorder.leaveOut(path)
  }
  const isOpen = ({ path }: Parameter): boolean => settled.size === 0 || !settled.has(pathId(path))
  const open = { ...comparison, missing: comparison.missing.filter(isOpen) }
  plan.questions = openQuestions(settings, dist.schema, open, reask, (parameter) => blankOf(input, parameter)).filter(
    ({ path, missing }) => !missing || !supplied.has(pathId(path)),
  )
  if (local && settings.holdsVariables)
    plan.findings.push(...swallowedKeys(local, open.missing), ...garbledKeys(local, open.missing))
  for (const problem of problems) recorder.report(problem.path, invalidVariable(recorder.context, problem))
  for (const { path } of comparison.restored) recorder.note('restore', path)
  planMissing(
    recorder,
    open,
    supplied,
    elsewhere.filter(({ isLeftOut }) => !isLeftOut),
  )
  recorder.settleLeftOut()
  fillCopiedPlaceholders(recorder, comparison, supplied)
  applyAnswers(recorder, overrides)
  finishRenames(recorder, renames, comparison)
  removeOutdated(recorder, renames, comparison)
  applyOverrides(recorder, overrides)
}

/** A local file that was copied from the dist file by hand still says `%generate(secret)%`. */
function fillCopiedPlaceholders(recorder: Recorder, { outdated }: Comparison, supplied: ReadonlySet<string>): void {
  const { local, dist, settings, randomHex, supplierOf } = recorder.input
  if (!local || !asksToGenerate(local.text)) return
  for (const edit of secretFiller(local, randomHex)(local.root, [])) {
    const { path } = edit
    const isKept = entryAt(dist.document.root, path) || !outdated.some((old) => startsWithPath(path, old.path))
    const isInVault = settings.holdsVariables && supplierOf(path[0] ?? '')?.kind === 'vault'
    if (!isKept || isInVault || supplied.has(pathId(path))) continue
    recorder.plan.edits.push(edit)
    recorder.note('set', path, { source: 'generated' })
  }
}

function finishRenames(recorder: Recorder, renames: readonly Rename[], { renamed }: Comparison): void {
  for (const rename of renames) {
    const { path, oldPath, source, from, fromFile, item, displaces } = rename
    const isPresent = !displaces && entryAt(recorder.input.local?.root, path) !== undefined
    if (!renamed.has(rename)) {
      if (!displaces && !recorder.canSet(path, recorder.start, `the value of "${from}"`)) continue

      recorder.plan.edits.push({ kind: 'set', path, value: source.entry.value, source, whole: !!oldPath && !isPresent })
    }
    recorder.note(item ? 'restore' : 'rename', path, { from, ...(fromFile && { fromFile }) })
    if (isPresent) recorder.keepReplaced(path)
    const { local } = recorder.input
    const entry = displaces && entryAt(local?.root, displaces)
    if (local && entry)
      recorder.plan.shelve.push({
        path: displaces,
        reason: displaces === oldPath ? 'renamed' : 'outdated',
        source: { document: local, entry },
      })
  }
}

/** Renamed values are shelved too: a rollback wants them under their old name. */
function removeOutdated(recorder: Recorder, renames: readonly Rename[], { outdated }: Comparison): void {
  const { settings, dist, cancelled } = recorder.input
  const inFile = renames.flatMap(({ oldPath, displaces, ...rename }) =>
    oldPath && !displaces ? { ...rename, oldPath } : [],
  )
  const oldPaths = new Set(inFile.map(({ oldPath }) => pathId(oldPath)))
  const pruned = new Set(outdated.map(({ path }) => pathId(path)))
  // An old name inside a value that is not pruned leaf by leaf.
  const inner = inFile
    .filter(({ oldPath, isRespelt }) => (isRespelt || !settings.keepOutdated) && !entryAt(dist.document.root, oldPath))
    .filter(({ oldPath }) => !oldPath.some((_, index) => pruned.has(pathId(oldPath.slice(0, index + 1)))))
    .map(({ oldPath, source }) => ({ path: oldPath, source }))
  const inPlace = new Set(
    recorder.plan.edits.flatMap((edit) =>
      edit.kind === 'rename' ? pathId([...edit.path.slice(0, -1), edit.from]) : [],
    ),
  )
  for (const { path, source } of [...outdated, ...inner]) {
    const isGone = inPlace.has(pathId(path))
    if (cancelled && !isGone) continue
    recorder.plan.shelve.push({ path, reason: oldPaths.has(pathId(path)) ? 'renamed' : 'outdated', source })
    if (!isGone) recorder.plan.edits.push({ kind: 'remove', path })
    if (!oldPaths.has(pathId(path))) recorder.note('remove', path)
  }
}

function applyOverrides(recorder: Recorder, overrides: readonly EnvOverride[]): void {
  if (overrides.length === 0) return
  const { local } = recorder.input
  const sofar = afterEdits(recorder.start, recorder.plan.edits)
  for (const { path, variable, value } of overrides) {
    if (!recorder.canSet(path, sofar, variable)) continue
    const own = nodeAt(local?.root, path)
    if (!sameValue(value, nodeAt(sofar, path))) recorder.plan.edits.push({ kind: 'set', path, value })
    if (sameValue(value, own)) continue
    recorder.warnOfPercentSigns(path, value)
    recorder.note(own ? 'set' : 'add', path, {
      source: 'environment',
      variable,
      ...recorder.shown(path, value, variable),
    })
    recorder.keepReplaced(path)
  }
}
