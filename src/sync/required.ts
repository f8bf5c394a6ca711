// `@required`: a default that only shows what a value looks like, and may not be taken.
import { type PathSet, pathSet } from '../formats/path-map'
import { leavesOf, type Parameter, type Path, scalarOf } from '../formats/tree'
import { isGenerated } from '../schema/generated'
import type { Schema } from '../schema/schema'
import { type Decision, type FilePair, LEFT_OUT } from './decision'
import { isMissing, type Key } from './keys'

/** A key of the dist file with its value there. */
export function defaultInDist({ path, inDist }: Key): Parameter {
  return { path, value: inDist?.value ?? scalarOf(null) }
}

/** The parts of a default that may not be taken. */
export function requiredParts(schema: Schema, parameter: Parameter): Parameter[] {
  if (schema.annotated.size === 0) return []
  const parts = schema.at(parameter.path).required ? [parameter] : leavesOf(parameter)
  return parts.filter(({ path, value }) => schema.at(path).required && !isGenerated(value))
}

/** The parts of missing keys that have a value from elsewhere, and so need no answer. */
export function settledParts(decisions: readonly Decision[]): PathSet {
  return pathSet(decisions.filter(({ mayAsk, role }) => !mayAsk && role === 'unlisted').map(({ path }) => path))
}

/** Returns a function that gives the required parts of a key that would be left with their default. */
export function unmetRequirements({ dist }: FilePair, decisions: readonly Decision[]): (key: Decision) => Path[] {
  const settled = settledParts(decisions)
  return (key) =>
    key.mayAsk && key.source === 'default' && isMissing(key)
      ? requiredParts(dist.schema, defaultInDist(key)).flatMap(({ path }) => (settled.covers(path) ? [] : [path]))
      : []
}

/** Leaves such keys out, so that the next build with a terminal asks for them. They are still open in this one. */
export function withoutRequiredDefaults(file: FilePair, decisions: Decision[]): Decision[] {
  if (file.dist.schema.annotated.size === 0) return decisions
  const unmet = unmetRequirements(file, decisions)
  const postponed = new Map<Decision | undefined, Decision>(
    decisions.flatMap((key) => (unmet(key).length > 0 ? [[key, { ...key, ...LEFT_OUT, isDefault: false }]] : [])),
  )
  return decisions.flatMap((key) => {
    const within = postponed.get(key.within)
    return postponed.get(key) ?? (!within ? key : key.isDefault ? [] : { ...key, within })
  })
}
