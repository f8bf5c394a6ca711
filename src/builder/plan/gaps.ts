// Sorts the keys that still have no value by what is to become of them.

import { type PathSet, pathSet } from '../../formats/path-map'
import { leavesOf, type Parameter, type Path, textOf } from '../../formats/tree'
import type { Supplier } from '../../project/key-suppliers'
import type { KeyView } from '../../project/keys'
import { nameMatcher, nameOf } from '../../project/names'
import { isGenerated } from '../../schema/generated'
import type { Schema } from '../../schema/schema'
import type { CarriedKey, CarriedKeys } from './carry-over'
import type { PlanInput } from './input'

export interface Gap extends Parameter {
  /** Where the app gets it from, if it would do without. */
  supplier?: Supplier | undefined
}

export interface Gaps {
  /** These get an answer, a generated secret or their default. */
  open: Gap[]
  /** Top-level keys beside the parameters, which are copied as they are. */
  sections: Parameter[]
  /** The app gets these from elsewhere, so nobody is asked for them. */
  supplied: Supplied[]
  commentedOut: Path[]
  /** The keys that the file is not to get. */
  leftOut: Path[]
  /** The paths that need no answer, which may lie inside an open key. */
  settled: PathSet
}

export interface Supplied extends Parameter {
  supplier: Supplier
  /** Otherwise its default is written beneath the supplied value, for the day when that is gone. */
  isLeftOut: boolean
}

/** `known` are the paths that get their value from a variable or by a rename. */
export function findGaps(input: PlanInput, view: KeyView, carried: CarriedKeys, known: readonly Path[]): Gaps {
  const { settings, dist, strict } = input
  const matchesReask = nameMatcher(input.reask)
  const isReasked = (path: Path): boolean => input.reask.length > 0 && matchesReask(nameOf(settings, path))
  const absent = carried.inDist.filter(({ own, inside }) => !own && !inside)
  const staysOff = ({ path, state, isOverridden }: CarriedKey): boolean =>
    (state === 'commented out' || state === 'unfilled') && !isOverridden && !isReasked(path)
  const wanted = absent.filter((key) => !staysOff(key))
  const gaps = wanted
    .filter(({ role, isOverridden }) => role === 'parameter' && !isOverridden)
    .map(({ path, inDist, state }): Gap => {
      return {
        path,
        value: inDist.value,
        supplier: state === 'missing' || state === 'unfilled' ? undefined : view.supplierAt(path),
      }
    })

  // An app may read a YAML or JSON file by itself, so there only a value without a default is left to its supplier.
  const candidates = settings.holdsVariables
    ? gaps
    : gaps
        .flatMap((gap) => requiredParts(dist.schema, gap))
        .map((part) => ({ ...part, supplier: view.supplierAt(part.path) }))
  const isKnown = pathSet(known)
  // A host may hide its variables from a task, which would then get the development value.
  const writesBeneath = !strict && !(settings.hasDevelopmentDefaults && input.liveEnvironment !== undefined)
  const supplied = candidates.flatMap(({ path, value, supplier }) => {
    if (!supplier || isKnown.has(path) || (isReasked(path) && !supplier.wouldBeHidden)) return []
    const isLeftOut = supplier.wouldBeHidden || !writesBeneath || !!dist.schema.at(path).required
    return { path, value, supplier, isLeftOut }
  })

  const isSupplied = pathSet(supplied.map(({ path }) => path))
  const commentedOut = absent.filter(staysOff)
  return {
    open: gaps.filter(({ path }) => !isSupplied.has(path)),
    sections: wanted
      .filter(({ role }) => role === 'section')
      .map(({ path, inDist }) => ({ path, value: inDist.value })),
    supplied,
    // A key that arrived as a comment has no default to do without.
    commentedOut: commentedOut
      .filter(({ inDist }) => !settings.commentsOutEmptyKeys || textOf(inDist.value) !== '')
      .map(({ path }) => path),
    leftOut: [...supplied.filter(({ isLeftOut }) => isLeftOut), ...commentedOut].map(({ path }) => path),
    settled: pathSet([...known, ...supplied.map(({ path }) => path)]),
  }
}

/** The parts of a value whose default does not count. */
export function requiredParts(schema: Schema, parameter: Parameter): Parameter[] {
  if (schema.annotated.size === 0) return []
  const parts = schema.at(parameter.path).required ? [parameter] : leavesOf(parameter)
  return parts.filter(({ path, value }) => schema.at(path).required && !isGenerated(value))
}

/** A .env file need not be made if the developer keeps every key in another one, or the host sets them all. */
export function reasonNotToCreate({ settings, local, dist }: PlanInput, { supplied }: Gaps): string | undefined {
  if (local || !settings.holdsVariables || supplied.length < dist.document.root.entries.size) return undefined
  const kinds = new Set(supplied.map(({ supplier }) => supplier.kind))
  const wouldBeEmpty = supplied.every(({ isLeftOut }) => isLeftOut)
  const isInOtherFiles =
    kinds.has('file') && !kinds.has('environment') && (wouldBeEmpty || !settings.isMadeEvenIfOverridden)
  const isOnHost = kinds.has('environment') && wouldBeEmpty && settings.hasDevelopmentDefaults
  if (!isInOtherFiles && !isOnHost) return undefined
  return `every key is set in ${[...new Set(supplied.map(({ supplier }) => supplier.place))].join(' and ')}`
}
