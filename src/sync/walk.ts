// Visits each key that needs a decision, a map before the keys inside it.
import { PathMap, prefixesOf } from '../formats/path-map'
import { entryAt, type Path } from '../formats/tree'
import type { Choice, Decision, ExtraSources, FileToSync, ValueSource } from './decision'
import { expectKeys } from './dist'
import type { Key, Move } from './keys'

/** The keys of the two files come first. After them come the unlisted ones, the outermost first. */
export function walkKeys(
  file: FileToSync,
  keys: readonly Key[],
  moves: readonly Move[],
  extras: readonly ExtraSources[],
  choose: ValueSource,
): Decision[] {
  const decisions: Decision[] = []
  const visit = (key: Key, within: Decision | undefined): Decision | undefined => {
    // Field by field: copies made with `...` are several times slower to read, which tells in a file of 100,000 keys.
    const { path, role, inDist, own, move, inside } = key
    const undecided = { path, role, inDist, own, move, inside, within, default: defaultOf(file, key, within, extras) }
    const choice = choose(undecided)
    if (!choice) return undefined
    const decision = Object.assign(undecided, choice)
    // A value is not restored from the shelf if `env-map` or the vault sets its key.
    if (choice.isImposed && move && move.from === undefined) decision.own = decision.move = undefined
    decisions.push(decision)
    if (decision.source === 'environment') return decision
    if (file.local && role === 'holder') expectKeys(file.local, path[0] ?? '')
    for (const inner of inside ?? []) visit(inner, decision)
    return decision
  }
  for (const key of keys) visit(key, undefined)

  const named = [
    ...(file.answers?.entries() ?? []).map(([path]) => path),
    ...moves.flatMap(({ path, oldPath }) => (oldPath ? [path, oldPath] : [path])),
    ...extras.flatMap(({ paths }) => paths ?? []),
    ...file.variables.entries().map(([path]) => path),
  ]
  if (named.length === 0) return decisions
  const decided = new PathMap(decisions.map((decision) => [decision.path, decision]))
  const moveTo = new PathMap(moves.map((move) => [move.path, move]))
  for (const path of named.sort((a, b) => a.length - b.length)) {
    const within = prefixesOf(path)
      .flatMap((prefix) => decided.get(prefix) ?? [])
      .at(-1)
    if (decided.has(path) || (within && closesItsKeys(file, within))) continue
    const decision = visit(unlistedKeyAt(file, path, within, moveTo.get(path)), within)
    if (decision) decided.set(path, decision)
  }
  return decisions
}

/** Nothing is decided inside a value that a variable sets, that leaves the file, or that stays missing after a cancel. */
function closesItsKeys({ isCancelled, local }: FileToSync, { path, source }: Decision): boolean {
  // A value of the file that is becoming a map still has to reach its place in that.
  const staysMissing = source === 'left out' && isCancelled && !entryAt(local?.root, path)
  return source === 'environment' || source === 'outdated' || staysMissing
}

function unlistedKeyAt(
  { dist, local }: FileToSync,
  path: Path,
  within: Decision | undefined,
  move: Move | undefined,
): Key {
  const document = within ? within.own?.document : local
  const entry = within ? entryAt(within.own?.entry.value, path.slice(within.path.length)) : entryAt(local?.root, path)
  const own = move?.value ?? (document && entry && { document, entry })
  return { path, role: 'unlisted', inDist: entryAt(dist.document.root, path), own, move }
}

/** An unlisted key has a default only as long as the value around it takes its own. */
function defaultOf(
  { dist: { document } }: FileToSync,
  key: Key,
  within: Decision | undefined,
  extras: readonly ExtraSources[],
): Choice | undefined {
  const { inDist, own, role } = key
  if (own || !inDist || (role === 'unlisted' && !within?.isDefault)) return undefined
  const other = key.inside ? undefined : extras.map((extra) => extra.defaultOf?.(key)).find(Boolean)
  return other
    ? { ...other, isDefault: true }
    : { source: 'default', value: inDist.value, written: { document, entry: inDist }, isDefault: true }
}
