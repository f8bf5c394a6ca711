import { plainData } from '../../formats/json/data'
import { placeAt } from '../../formats/text/lines'
import { type Document, entryAt, type Mapping, nodeAt, type Path } from '../../formats/tree'
import type { EnvProblem } from '../../project/env-map'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import type { Schema } from '../../schema/schema'
import { holdsReference } from '../../schema/typed-text'
import { conform } from '../../schema/validity'
import type { Place } from '../../system/errors'
import type { Problem } from '../api'

interface Context {
  settings: FileSettings
  schema: Schema
}

export function missingValue({ settings, schema }: Context, path: Path, why: 'required' | 'strict'): Problem {
  const name = nameOf(settings, path)
  const variable = settings.envMap.find(([mapped]) => mapped === name)?.[1]
  const cause = why === 'required' ? 'is required' : 'has no value, and strict mode takes no defaults'
  const fix = `${variable ? `Set ${variable}, add` : 'Add'} it to ${settings.file}, or run "params build" at a terminal.`
  return problem(
    'MISSING_VALUE',
    name,
    `"${name}" ${cause}. ${fix}`,
    schema.placeOf(path) ?? { file: settings.file },
    true,
  )
}

export function invalidVariable(
  { settings, schema }: Context,
  { path, variable, problem: cause }: EnvProblem,
): Problem {
  const name = nameOf(settings, path)
  const place = schema.placeOf(path) ?? { file: settings.file }
  return problem(
    'INVALID_VALUE',
    name,
    `"${name}" ${cause}. Correct the variable ${variable}, which sets it.`,
    place,
    true,
  )
}

/** Holds the values that the file will have to the dist's annotations. */
export function invalidValues(
  { settings, schema }: Context,
  result: Mapping,
  local: Document | undefined,
  known: readonly Problem[],
): Problem[] {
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
    if (cause === undefined || (annotations.secret && /^%env\(.+\)%$/.test(String(plainData(value))))) return []
    const name = nameOf(settings, path)
    const entry = local && entryAt(local.root, path)
    const place = entry ? placeAt(local, entry.start) : (schema.placeOf(path) ?? { file: settings.file })
    return problem('INVALID_VALUE', name, `"${name}" ${cause}. Correct it in ${settings.file}.`, place, false)
  })
}

function problem(
  code: Problem['code'],
  name: string,
  message: string,
  { file, line, column }: Place,
  fatal: boolean,
): Problem {
  return { code, name, message, file, line, column, fatal }
}
