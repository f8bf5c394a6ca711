import type { Path } from '../../formats/tree'
import type { FileSettings } from '../../project/file-settings'
import { nameMatcher, nameOf } from '../../project/names'
import { isGenerated } from '../../schema/generated'
import type { Schema } from '../../schema/schema'
import type { Blank } from '../plan/blanks'
import type { Comparison, Parameter } from '../plan/compare'

export interface OpenQuestion extends Parameter {
  /** The missing parameter that it is, or is a part of; undefined if it is asked again. */
  missing: Parameter | undefined
  /** For one that is asked only because its default will not do. */
  blank?: Blank | undefined
  /** Nobody asked for this question by name or mark, so it may give way to more urgent ones. */
  mayWait?: boolean
}

/** `ask` narrows the questions to some of the missing values; `reask` adds present ones. */
export function openQuestions(
  settings: FileSettings,
  schema: Schema,
  { missing, present }: Comparison,
  reask: readonly string[],
  blankOf: (parameter: Parameter) => Blank | undefined,
): OpenQuestion[] {
  const selector = (patterns: readonly string[]): ((path: Path) => boolean) => {
    const matches = nameMatcher(patterns)
    // Naming a map selects all that is in it.
    return (path) =>
      path.some((_, index) => index >= settings.base.length && matches(nameOf(settings, path.slice(0, index + 1))))
  }
  const select = (parameter: Parameter, isSelected: (path: Path) => boolean): Parameter[] => {
    const { path, value } = parameter
    if (isSelected(path)) return [parameter]
    if (value.kind !== 'map') return []
    return [...value.entries].flatMap(([key, entry]) =>
      select({ path: [...path, key], value: entry.value }, isSelected),
    )
  }

  const { asksFor, asksForBlanks } = settings
  const isListed = asksFor === 'all' ? () => true : selector([...asksFor, ...reask])
  // A required value has no default to fall back on, so it is asked for whatever `ask` says.
  const isAsked = (path: Path): boolean => isListed(path) || schema.at(path).required === true
  const isOpen = (part: Parameter): boolean => asksForBlanks && (blankOf(part)?.urgency ?? 0) > 0
  const isWithheld = (part: Parameter): boolean => settings.withholdsSamples && blankOf(part)?.isWithheld === true
  const isReasked = selector(reask)
  return [
    ...missing.flatMap((parameter) => {
      const hasBlank =
        (asksForBlanks || settings.withholdsSamples) &&
        leavesOf(parameter).some((part) => isOpen(part) || isWithheld(part))
      const parts = hasBlank || hasRequiredPart(schema, parameter) ? leavesOf(parameter) : [parameter]
      const asked = parts.flatMap((part) => (hasBlank && isOpen(part) ? [part] : select(part, isAsked)))
      return asked
        .filter(({ value }) => !isGenerated(value))
        .map((part): OpenQuestion => {
          const { path, value } = part
          const blank = hasBlank && (isOpen(part) || isWithheld(part)) ? blankOf(part) : undefined
          return { path, value, missing: parameter, blank, mayWait: blank !== undefined && !isAsked(path) }
        })
    }),
    ...present.flatMap((parameter) => select(parameter, isReasked)).map((part) => ({ ...part, missing: undefined })),
  ]
}

/** The parts of a missing value whose default does not count. */
export function requiredParts(schema: Schema, parameter: Parameter): Parameter[] {
  if (schema.annotated.size === 0) return []
  const parts = schema.at(parameter.path).required ? [parameter] : leavesOf(parameter)
  return parts.filter(({ path, value }) => schema.at(path).required && !isGenerated(value))
}

function hasRequiredPart(schema: Schema, parameter: Parameter): boolean {
  return requiredParts(schema, parameter).some((part) => part.path.length > parameter.path.length)
}

export function leavesOf({ path, value }: Parameter): Parameter[] {
  if (value.kind !== 'map' || value.entries.size === 0) return [{ path, value }]
  return [...value.entries].flatMap(([key, entry]) => leavesOf({ path: [...path, key], value: entry.value }))
}
