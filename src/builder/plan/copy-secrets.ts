// `copy-secrets`: the vault's values go into the file, but never over a value that its owner has chosen.

import { commentedName, commentedOut } from '../../formats/dotenv/commented'
import { PathMap, pathSet } from '../../formats/path-map'
import { formatOf } from '../../formats/registry'
import {
  type Mapping,
  type Node,
  nodeAt,
  type Parameter,
  type Path,
  sameValue,
  scalarOf,
  textOf,
  valueInTheWay,
} from '../../formats/tree'
import { markOfSecret } from '../../project/memory'
import { parametersIn } from '../../project/names'
import { holdsReference } from '../../schema/references'
import { lazily } from '../../system/lazily'
import { hasLastDefault } from './defaults'
import type { PlanInput } from './input'
import type { Rename } from './moves/renames'
import { joinSteps, replacing, type Step } from './step'

export interface CopiedSecrets extends Step {
  /** The keys that get their value from the vault. */
  paths: Path[]
  /** Those that will, once it opens. Nobody is asked for them, and no secret is made up. */
  locked: Path[]
}

const markOf = (value: Node): string => markOfSecret(textOf(value))

/** `taken` are the keys that get a value from a variable. */
export function copySecrets(input: PlanInput, taken: readonly Path[], renames: readonly Rename[]): CopiedSecrets {
  const { settings, dist, local, secrets, remembered, suppliers, isCancelled } = input
  const [isTaken, copies] = [pathSet(taken), new Set(remembered.keys?.copied)]
  const renamed = new PathMap(renames.map(({ path, source }) => [path, source.entry.value]))
  const ownValue = (path: Path): Node | undefined => renamed.get(path) ?? nodeAt(local?.root, path)
  const isSwitchedOff = lazily(() => switchedOffIn(input))
  const isUntouched = lazily(() => hasLastDefault(input))
  const isFree = (path: Path): boolean => {
    const value = ownValue(path)
    if (!value)
      return !renamed.covers(path) && !isSwitchedOff()(path) && !valueInTheWay((local ?? dist.document).root, path)
    const isDefault = sameValue(value, nodeAt(dist.document.root, path)) || isUntouched()({ path, value })
    return (
      value.kind === 'scalar' &&
      !holdsReference(value) &&
      (textOf(value) === '' || isDefault || copies.has(markOf(value)))
    )
  }
  const free = secrets.keys.filter(({ path }) => !isCancelled && !isTaken.covers(path) && isFree(path))
  const open = free.flatMap(({ path, text }) => (text === undefined ? [] : { path, value: scalarOf(text) }))
  const copy = ({ path, value }: Parameter): Step => {
    const own = ownValue(path)
    if (sameValue(value, own)) return {}
    const change = { action: own ? 'set' : 'add', path, source: 'vault' } as const
    const wasCopy = own !== undefined && copies.has(markOf(own))
    return { edits: [{ kind: 'set', path, value }], ...(wasCopy ? replacing(input, change) : { changes: [change] }) }
  }
  // A .env file leaves such a key out by itself.
  const isLeftOut = ([name = '']: Path): boolean => settings.holdsVariables && suppliers.get(name)?.kind === 'vault'
  return {
    ...joinSteps([{ findings: secrets.findings }, ...open.map(copy)]),
    paths: open.map(({ path }) => path).filter((path) => !renamed.has(path)),
    locked: free.filter(({ path, text }) => text === undefined && !isLeftOut(path)).map(({ path }) => path),
  }
}

/** A `# NAME=` with no value is how a build, or the example, offers a key. That is nobody's choice. */
function switchedOffIn({ settings, dist, local }: PlanInput): (path: Path) => boolean {
  if (!local) return () => false
  const isOff = formatOf(local).commentedOutKeys(local, dist.schema.layers)
  const withValue =
    settings.holdsVariables &&
    new Set(
      commentedOut(local)
        .filter(({ text }) => !/^[^=]*=(?:""|'')?(?:\s+#.*)?$/.test(text))
        .map(commentedName),
    )
  return (path) => isOff(path) && (!withValue || withValue.has(path[0]))
}

/** To remember: the marks of the vault's values, and of the file's values that are copies of earlier ones. */
export function marksOfCopies({ settings, secrets, remembered }: PlanInput, result: Mapping): string[] {
  const earlier = new Set(remembered.keys?.copied)
  const inFile = (earlier.size > 0 ? parametersIn(settings, result) : []).map(({ value }) => markOf(value))
  const inVault = secrets.keys.flatMap(({ text }) => (text === undefined ? [] : markOfSecret(text)))
  return [...new Set([...inVault, ...inFile.filter((mark) => earlier.has(mark))])]
}
