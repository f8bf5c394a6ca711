// Reads off the decisions what stops a build, or what it cannot do.
import { type Finding, findingAt, type Subject, someOf } from '../findings/finding'
import { formatOf } from '../formats/registry'
import { placeAt } from '../formats/text/lines'
import { entryAt, type Path } from '../formats/tree'
import { nameOf, variableNameOf } from '../project/names'
import type { Decision, FilePair, FileToSync } from './decision'
import { blockerOf } from './edits'
import { isMissing } from './keys'
import { keysToAskFor, type OpenQuestion } from './questions'
import { unmetRequirements } from './required'

const IS_STRICT = 'has no value, and strict mode takes no defaults'

export function problemsIn(file: FileToSync, decisions: readonly Decision[]): Finding[] {
  return [
    ...hiddenKeys(file, decisions),
    ...invalidVariables(file),
    ...postponedKeys(file, decisions),
    ...refusedDefaults(file, decisions),
    ...blockedParts(file, decisions),
  ]
}

/** To add a default for a key whose line is there, and cannot be read, would hide its owner's value. */
function hiddenKeys({ local }: FileToSync, decisions: readonly Decision[]): Finding[] {
  const findHidden = local && formatOf(local).hiddenKeys
  if (!findHidden) return []
  const added = decisions.filter(
    (key) => isMissing(key) && (key.mayAsk || key.value) && !key.isImposed && !key.suppliedBy,
  )
  return added.length > 0 ? findHidden(local, new Set(added.map(({ path }) => path.join('.')))) : []
}

function invalidVariables(file: FileToSync): Finding[] {
  return file.variables.entries().flatMap(([path, { variable, problem }]) => {
    if (problem === undefined) return []
    const subject = keyInDist(file, path)
    const fix = `Correct the variable ${variable}, which sets it.`
    return findingAt(subject, 'INVALID_VARIABLE', `"${subject.name}" ${problem}.`, fix)
  })
}

function postponedKeys({ settings, isCancelled }: FileToSync, decisions: readonly Decision[]): Finding[] {
  const names = keysToAskFor(decisions).flatMap(({ path, value }) => (value ? [] : nameOf(settings, path)))
  if (names.length === 0 || isCancelled) return []
  const cause = `${someOf(names)} ${names.length === 1 ? 'is required, and has' : 'are required, and have'} no value yet.`
  const subject = { file: settings.file, name: names[0] }
  return [findingAt(subject, 'VALUE_STILL_MISSING', cause, 'Run "params build" at a terminal.')]
}

function refusedDefaults(file: FileToSync, decisions: readonly Decision[]): Finding[] {
  const { strict, answers, dist } = file
  if (!strict && dist.schema.annotated.size === 0) return []
  const unmet = unmetRequirements(file, decisions)
  return decisions.flatMap((key) => {
    const required = unmet(key)
    if (required.length > 0) return required.map((path) => missingValue(file, path, 'is required'))
    return strict && !answers && isMissing(key) && key.source === 'default'
      ? missingValue(file, key.path, IS_STRICT)
      : []
  })
}

/** At a terminal, strict mode only refuses a default that is worth a question, for a key that went missing after the others were asked. */
export function unaskedInStrictMode(file: FileToSync, questions: readonly OpenQuestion[]): Finding[] {
  const keys = new Set(file.strict && file.answers ? questions.map(({ missing }) => missing) : [])
  return [...keys].flatMap((key) => (key?.source === 'default' ? missingValue(file, key.path, IS_STRICT) : []))
}

function missingValue(pair: FileToSync, path: Path, reason: string): Finding {
  const { settings, dist, liveEnvironment } = pair
  const subject = keyInDist(pair, path)
  const isVariable = formatOf(settings).variableOf(path) !== undefined
  const variable =
    settings.envMap.find(([name]) => name === subject.name)?.[1] ?? (isVariable && 'it in the environment')
  const ways = `${variable ? `Set ${variable}, add` : 'Add'} it to ${settings.file}, or run "params build" at a terminal.`
  // The file may be going into an image, which should not hold the value.
  const atStart = ` To give it at each start instead, make its default '%env(${variable || variableNameOf(subject.name)})%' in place of @required.`
  const mayBeImage =
    liveEnvironment !== undefined && settings.references && !isVariable && dist.schema.at(path).required
  return findingAt(subject, 'MISSING_VALUE', `"${subject.name}" ${reason}.`, mayBeImage ? ways + atStart : ways)
}

function blockedParts(file: FileToSync, decisions: readonly Decision[]): Finding[] {
  const { settings, variables } = file
  return decisions.flatMap((part) => {
    const blocker = blockerOf(file, part)
    if (!blocker) return []
    const name = nameOf(settings, part.path)
    const unused = [part.move && `the value of "${part.move.from}"`, variables.get(part.path)?.value && part.variable]
    return unused.filter(Boolean).map((what) => {
      const cause = `${what} is not used for "${name}", because "${nameOf(settings, blocker)}" is not a map here.`
      return findingAt({ file: settings.file, name }, 'VALUE_IN_THE_WAY', cause)
    })
  })
}

/** Where a finding about a key points to: its line in the dist file. */
export function keyInDist({ settings, dist }: FilePair, path: Path): Subject & { name: string } {
  return { ...(dist.schema.placeOf(path) ?? { file: settings.file }), name: nameOf(settings, path) }
}

/** Its line in the local file; undefined if that does not have the key yet. */
export function keyInLocal({ settings, local }: FilePair, path: Path): (Subject & { name: string }) | undefined {
  const entry = entryAt(local?.root, path)
  return local && entry && { ...placeAt(local, entry.start), name: nameOf(settings, path) }
}

/** That line if there is one, and otherwise only the file. */
export function keyInFile(pair: FilePair, path: Path): Subject & { name: string } {
  return keyInLocal(pair, path) ?? { file: pair.settings.file, name: nameOf(pair.settings, path) }
}
