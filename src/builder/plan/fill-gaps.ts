import { type Finding, findingAt } from '../../findings/finding'
import type { SetEdit } from '../../formats/editing/edit-tree'
import { type PathMap, type PathSet, pathSet } from '../../formats/path-map'
import { leavesOf, listOf, type Parameter, type Path, scalarOf, textOf } from '../../formats/tree'
import type { SecretForm } from '../../guesses/self-made-secrets'
import { randomSecret } from '../../guesses/self-made-secrets'
import { nameOf, variableNameOf } from '../../project/names'
import { asksToGenerate, isGenerated, type RandomHex, withGenerated } from '../../schema/generated'
import { lazily } from '../../system/lazily'
import { keyInDist } from '../subjects'
import type { CarriedKeys } from './carry-over'
import { type Gap, type Gaps, requiredParts } from './gaps'
import { secretFiller } from './generate'
import type { PlanInput } from './input'
import { askedGaps, type OpenQuestion } from './questions'
import { joinSteps, type PlannedChange, type Step } from './step'

/** Says why each new key has its value, generates the secrets among the defaults, and refuses a default that may not be taken. */
export function fillGaps(
  input: PlanInput,
  gaps: Gaps,
  questions: readonly OpenQuestion[],
  { leftOut, asComments, madeUp }: Record<'leftOut' | 'asComments', PathSet> & { madeUp: PathMap<SecretForm> },
  randomHex: RandomHex,
): Step {
  const { settings, answers, strict } = input
  const { asked, answered } = askedGaps(questions, answers)
  const generate = lazily(() => secretFiller(input.dist.document, randomHex))

  const added = ({ value, ...change }: Omit<PlannedChange, 'action'>): Step => {
    const how = asComments.has(change.path) ? ({ source: 'comment' } as const) : value && { value }
    return { changes: [{ action: 'add', ...change, ...how }] }
  }

  const takeDefault = (parameter: Parameter): Step => {
    const edits = [...generate()(parameter.value, parameter.path), ...withholdSamples(input, parameter)]
    return { edits: edits.filter(({ path }) => !leftOut.has(path)), findings: misspeltGenerate(input, parameter) }
  }

  const fillOpen = (gap: Gap): Step[] => {
    const { path, value, supplier } = gap
    const answer = answers?.get(path)
    const keepsDefault = answer === undefined || answer === 'default'
    const form = madeUp.get(path)
    if (form) {
      const edit: SetEdit = { kind: 'set', path, value: scalarOf(randomSecret(form, randomHex)) }
      return [{ edits: [edit] }, added({ path, source: 'generated' })]
    }
    const forValue = keepsDefault ? takeDefault(gap) : {}
    const blank =
      (settings.asksForBlanks || settings.remembersBlanks) && input.blanks.has(path) ? ({ blank: true } as const) : {}
    if (isGenerated(value) || answer === 'random') return [forValue, added({ path, source: 'generated' })]
    if (answered.has(gap)) return [forValue, added({ path, source: 'answer', ...(answer === 'default' && blank) })]
    // At a terminal, strict mode leaves the values that `ask` passes over to their defaults.
    const findings = refuseDefault(input, gap, gaps.settled, strict && (!answers || asked.has(gap)))
    const change = added({ path, source: 'default', ...blank, ...(supplier && { suppliedBy: supplier.place }), value })
    return [forValue, change, { findings }]
  }

  return joinSteps([
    ...gaps.open.filter(({ path }) => !leftOut.has(path)).flatMap(fillOpen),
    ...gaps.sections.flatMap((section) => [takeDefault(section), added({ path: section.path, source: 'section' })]),
    ...gaps.supplied
      .filter(({ isLeftOut }) => !isLeftOut)
      .flatMap(({ path, value, supplier }) => [
        takeDefault({ path, value }),
        added({ path, source: 'default', suppliedBy: supplier.place, value }),
      ]),
  ])
}

function withholdSamples(input: PlanInput, parameter: Parameter): SetEdit[] {
  return leavesOf(parameter)
    .filter((leaf) => input.blanks.get(leaf.path)?.isWithheld)
    .map(({ path, value }) => ({ kind: 'set', path, value: value.kind === 'list' ? listOf([]) : scalarOf('') }))
}

function misspeltGenerate({ settings, dist }: PlanInput, { path, value }: Parameter): Finding[] {
  if (!asksToGenerate(withGenerated(textOf(value), () => ''))) return []
  const name = nameOf(settings, path)
  const cause = `"${name}" has a %generate(..)% that cannot be filled in.`
  const fix = `In ${dist.document.file}, write %generate(secret)%, or %generate(secret, N)% for N bytes up to 9999.`
  return [findingAt({ file: settings.file, name }, 'BAD_GENERATE', cause, fix)]
}

function refuseDefault(input: PlanInput, gap: Gap, settled: PathSet, isStrict: boolean): Finding[] {
  const required = requiredParts(input.dist.schema, gap).filter(({ path }) => !settled.has(path))
  if (required.length > 0) return required.map(({ path }) => missingValue(input, path, 'is required'))
  return isStrict ? [missingValue(input, gap.path, 'has no value, and strict mode takes no defaults')] : []
}

function missingValue(input: PlanInput, path: Path, reason: string): Finding {
  const { envMap, file, holdsVariables, references } = input.settings
  const subject = keyInDist(input, path)
  const variable = envMap.find(([name]) => name === subject.name)?.[1] ?? (holdsVariables && 'it in the environment')
  const ways = `${variable ? `Set ${variable}, add` : 'Add'} it to ${file}, or run "params build" at a terminal.`
  // The file may be going into an image, which should not hold the value.
  const atStart = ` To give it at each start instead, make its default '%env(${variable || variableNameOf(subject.name)})%' in place of @required.`
  const mayBeImage =
    input.liveEnvironment !== undefined && references && !holdsVariables && input.dist.schema.at(path).required
  const fix = mayBeImage ? ways + atStart : ways
  return findingAt(subject, 'MISSING_VALUE', `"${subject.name}" ${reason}.`, fix)
}

/** A local file that was copied from the dist file by hand still says `%generate(secret)%`. */
export function generateInCopiedFile(input: PlanInput, carried: CarriedKeys, gaps: Gaps, randomHex: RandomHex): Step {
  const { settings, local, suppliers } = input
  if (!local || !asksToGenerate(local.text)) return {}
  const outdated = pathSet(carried.outdated.map(({ path }) => path))
  const isInVault = ([name = '']: Path): boolean => settings.holdsVariables && suppliers.get(name)?.kind === 'vault'
  const edits = secretFiller(local, randomHex)(local.root, []).filter(
    ({ path }) => !outdated.covers(path) && !isInVault(path) && !gaps.settled.has(path),
  )
  return { edits, changes: edits.map(({ path }) => ({ action: 'set', path, source: 'generated' })) }
}
