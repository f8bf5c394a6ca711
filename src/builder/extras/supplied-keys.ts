// A missing key that the app gets from the environment, another .env file or the vault is not asked for. Its default is
// only written where it hides nothing, for the day when that value is gone.
import { PathMap, pathSet } from '../../formats/path-map'
import { isDotenv } from '../../formats/registry'
import type { PlannedChange } from '../../sync/changes'
import { type Decision, LEFT_OUT } from '../../sync/decision'
import { flatten, isMissing, type Key } from '../../sync/keys'
import { defaultInDist, requiredParts } from '../../sync/required'
import type { Supplier } from '../../variables/supplier'
import { type FileInBuild, isReasked } from '../file'
import type { Extra } from '../plan'

export function suppliedKeys(file: FileInBuild): Extra {
  const { settings, dist, states, strict, liveEnvironment } = file
  // An app may read a YAML or JSON file by itself, so there only a value without a default is left to its supplier.
  const annotated = dist.schema.annotated.size > 0 ? flatten(file.keys).filter(isMissing) : []
  const required = pathSet(
    annotated.flatMap((key) => requiredParts(dist.schema, defaultInDist(key))).map(({ path }) => path),
  )
  // A host may hide its variables from a task, which would then get the development value.
  const writesBeneath = !strict && !(settings.isExample && liveEnvironment !== undefined)
  const supplierOf = (key: Key): Supplier | undefined =>
    states.of(key) === 'unfilled' ? undefined : states.supplierAt(key.path)
  return {
    paths: required.entries().map(([path]) => path),
    whenMissing(key) {
      const { path } = key
      const isCandidate = isDotenv(settings) ? isMissing(key) : required.has(path)
      const supplier = isCandidate && supplierOf(key)
      if (!key.default || !supplier || (isReasked(file, path) && !supplier.wouldBeHidden)) return undefined
      const isLeftOut = supplier.wouldBeHidden || !writesBeneath || dist.schema.at(path).required
      return { ...(isLeftOut ? LEFT_OUT : { ...key.default, source: 'default' }), suppliedBy: supplier.place }
    },
    amend({ decisions, changes }) {
      const missing = new PathMap(decisions.filter(isMissing).map((key) => [key.path, key]))
      const withSupplier = (change: PlannedChange): PlannedChange => {
        const key = change.source === 'default' ? missing.get(change.path) : undefined
        const supplier = key && supplierOf(key)
        return supplier ? { ...change, suppliedBy: supplier.place } : change
      }
      return { changes: changes.map(withSupplier), reasonToSkip: reasonNotToCreate(file, decisions) }
    },
  }
}

/** A .env file need not be made if the developer keeps every key in another one, or the host sets them all. */
function reasonNotToCreate(
  { settings, local, states }: FileInBuild,
  decisions: readonly Decision[],
): string | undefined {
  const keys = decisions.filter(({ inDist }) => inDist)
  if (local || !isDotenv(settings) || !keys.every(({ suppliedBy }) => suppliedBy)) return undefined
  const kinds = new Set(keys.map(({ path }) => states.supplierAt(path)?.kind))
  const wouldBeEmpty = keys.every(({ value }) => !value)
  // Tests do without .env.local, so a dist file's defaults are written beneath it all the same.
  const isInOtherFiles = kinds.has('file') && !kinds.has('environment') && (wouldBeEmpty || settings.isAdopted)
  const isOnHost = kinds.has('environment') && wouldBeEmpty && settings.isExample
  if (!isInOtherFiles && !isOnHost) return undefined
  return `every key is set in ${[...new Set(keys.map(({ suppliedBy }) => suppliedBy))].join(' and ')}`
}
