import { type Finding, findingAt, type RatedFinding, type Subject } from '../../findings/finding'
import { plainData } from '../../formats/json/data'
import { placeAt } from '../../formats/text/lines'
import { entryAt, type Mapping, nodeAt, type Path, textOf } from '../../formats/tree'
import type { EnvProblem } from '../../project/env-map'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { holdsReference, isEnvReference } from '../../schema/references'
import type { Schema } from '../../schema/schema'
import { conform } from '../../schema/validity'
import type { PlanInput } from './plan-file'
import { supplierFinder } from './supplied'

interface Context {
  settings: FileSettings
  schema: Schema
}

function inDist({ settings, schema }: Context, path: Path): Subject {
  return { ...(schema.placeOf(path) ?? { file: settings.file }), name: nameOf(settings, path) }
}

export function missingValue(context: Context, path: Path, why: 'required' | 'strict'): Finding {
  const { settings } = context
  const name = nameOf(settings, path)
  const variable = settings.envMap.find(([mapped]) => mapped === name)?.[1]
  const cause = why === 'required' ? 'is required' : 'has no value, and strict mode takes no defaults'
  const fix = `${variable ? `Set ${variable}, add` : 'Add'} it to ${settings.file}, or run "params build" at a terminal.`
  return findingAt(inDist(context, path), 'MISSING_VALUE', `"${name}" ${cause}.`, fix)
}

export function invalidVariable(context: Context, { path, variable, problem }: EnvProblem): Finding {
  const subject = inDist(context, path)
  const fix = `Correct the variable ${variable}, which sets it.`
  return findingAt(subject, 'INVALID_VARIABLE', `"${subject.name}" ${problem}.`, fix)
}

/** Holds the values that the file will have to the dist's annotations. */
export function invalidValues(input: PlanInput, result: Mapping, known: readonly RatedFinding[]): Finding[] {
  const { settings, local } = input
  const { schema } = input.dist
  const supplierOf = supplierFinder(input)
  const reported = new Set(known.map(({ name }) => name))
  const isReported = (path: Path): boolean =>
    path.some((_, index) => reported.has(nameOf(settings, path.slice(0, index + 1))))
  return [...schema.annotated.values()].flatMap(({ path }) => {
    const value = nodeAt(result, path)
    const annotations = schema.at(path)
    if (!value || isReported(path) || (holdsReference(value) && !annotations.secret)) return []
    const { problem: cause } = conform(
      plainData(value),
      annotations,
      settings.holdsVariables || annotations.secret === true,
    )
    if (cause === undefined || (annotations.secret && isEnvReference(textOf(value)))) return []
    // An empty line of a .env file lets the vault through, but hides a lower file.
    const supplier = annotations.required && textOf(value) === '' ? supplierOf(path) : undefined
    if (supplier?.beatsEmpty) return []
    const name = nameOf(settings, path)
    const entry = local && entryAt(local.root, path)
    const subject = entry ? { ...placeAt(local, entry.start), name } : inDist({ settings, schema }, path)
    return findingAt(subject, 'INVALID_VALUE', `"${name}" ${cause}.`, `Correct it in ${settings.file}.`)
  })
}
