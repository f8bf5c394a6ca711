// Pure: from two revisions' keys to what differs.

import { type Node, sameValue, textOf } from '../../formats/tree'
import { isPlaceholder } from '../../guesses/placeholders'
import { guessRenames } from '../../guesses/renames'
import { type ListedKey, listKeys } from '../../guesses/renames/listed'
import { MASK } from '../../guesses/secrecy/mask'
import { isSecretName } from '../../guesses/secrecy/names'
import { describeLimits } from '../../schema/annotations'
import { isGenerated } from '../../schema/generated'
import { type Package, type RevisionKey, secretsIn } from './keys'

export interface KeyChange {
  /** `required` is for a key that was there before. */
  kind: 'added' | 'required' | 'renamed' | 'removed' | 'default' | 'type'
  file: string
  name: string
  /** Where only one environment's layer has the change. */
  environment?: string | undefined
  /** A default or a type, before and after; for a rename, the old name. Secrets are masked. */
  from?: string | undefined
  to?: string | undefined
  fromFile?: string | undefined
  /** A rename that nobody has declared. Its two keys are also listed as added and removed. */
  guessed?: true
  /** Of a new key. A `placeholder` has a default such as `changeme`, and an `option` is only a comment. */
  need?: 'required' | 'placeholder' | 'option' | undefined
  secret?: boolean | undefined
  type?: string | undefined
  variables?: string[] | undefined
  help?: string | undefined
}

export interface LackingSecret {
  name: string
  /** The package's folder. */
  home: string
  environments: string[]
}

const idOf = (file: string, name: string): string => JSON.stringify([file, name])
const placeOf = ({ settings: { file }, name }: RevisionKey): Pick<KeyChange, 'file' | 'name'> => ({ file, name })

export function changesBetween(before: readonly RevisionKey[], after: readonly RevisionKey[]): KeyChange[] {
  const index = (keys: readonly RevisionKey[]): Map<string, RevisionKey> =>
    new Map(keys.map((key) => [idOf(key.settings.file, key.name), key]))
  const [old, now] = [index(before), index(after)]
  const gone = new Map(Array.from(old, ([id, key]) => (now.has(id) ? [] : [[key.name, key] as const])).flat())
  const carried = new Set<RevisionKey>()
  const changes = after.flatMap((key): KeyChange[] => {
    const same = old.get(idOf(key.settings.file, key.name))
    if (same?.value && key.value) return differences(same, key)
    if (!key.value && same) return same.value ? [{ kind: 'removed', ...placeOf(key) }] : []
    const earlier = earlierNames(key)
      .map((name) => gone.get(name))
      .find((found) => found?.value && key.value)
    if (!earlier) return [added(key)]
    carried.add(earlier)
    const { file } = earlier.settings
    const fromFile = file === key.settings.file ? undefined : file
    return [{ kind: 'renamed', ...placeOf(key), from: earlier.name, fromFile }, ...differences(earlier, key)]
  })
  const removed = [...old].filter(([id, key]) => !now.has(id) && !carried.has(key))
  const isAdded = new Set(changes.filter(({ kind }) => kind === 'added').map(({ file, name }) => idOf(file, name)))
  const guessed = guessedRenames(before, after).filter(
    ({ file, name, from = '' }) =>
      isAdded.has(idOf(file, name)) && !carried.has(old.get(idOf(file, from)) as RevisionKey),
  )
  return [...changes, ...removed.map(([, key]): KeyChange => ({ kind: 'removed', ...placeOf(key) })), ...guessed]
}

/** The pairs that a build would offer. */
function guessedRenames(before: readonly RevisionKey[], after: readonly RevisionKey[]): KeyChange[] {
  const byFile = (keys: readonly RevisionKey[]): Map<string, RevisionKey> =>
    new Map(keys.map((key) => [key.settings.file, key]))
  const listed = ({ settings, document }: RevisionKey): ListedKey[] => listKeys(document, settings)
  const old = byFile(before)
  return [...byFile(after)].flatMap(([file, now]) => {
    const earlier = old.get(file)
    return (earlier ? guessRenames(listed(earlier), listed(now)) : []).map(
      ({ from, to }): KeyChange => ({ kind: 'renamed', file, name: to.name, from: from.name, guessed: true }),
    )
  })
}

/** Its own, and those from which `rename-map` leads to it or to a map that it is in. */
function earlierNames({ name, settings }: RevisionKey): string[] {
  const names = [name]
  for (const [renamed, old] of settings.renameMap.toReversed())
    for (const each of [...names])
      if (`${each}.`.startsWith(`${renamed}.`) && names.length < 100) names.push(old + each.slice(renamed.length))
  return names
}

const isRequired = ({ annotations, value }: RevisionKey): boolean =>
  annotations.required === true && !!value && !isGenerated(value)

const typeOf = ({ annotations }: RevisionKey): string | undefined => describeLimits(annotations)

function needOf(key: RevisionKey): KeyChange['need'] {
  if (!key.value) return 'option'
  if (isRequired(key)) return 'required'
  return isPlaceholder(textOf(key.value)) ? 'placeholder' : undefined
}

function added(key: RevisionKey): KeyChange {
  const { shown, isSecret, variables, help } = key
  const need = needOf(key)
  return {
    kind: 'added',
    ...placeOf(key),
    to: need ? undefined : shown,
    need,
    secret: isSecret,
    type: typeOf(key),
    variables: variables.length > 0 ? variables : undefined,
    help: help || undefined,
  }
}

function differences(old: RevisionKey, key: RevisionKey): KeyChange[] {
  const changes: KeyChange[] = []
  if (isRequired(key) && !isRequired(old)) changes.push({ kind: 'required', ...placeOf(key) })
  // A mark that either revision has holds for both values.
  const show = ({ shown, isSecret }: RevisionKey): string | undefined =>
    old.isSecret !== key.isSecret && !isSecret ? MASK : shown
  if (!sameValue(old.value as Node, key.value) && !isRequired(key))
    changes.push({ kind: 'default', ...placeOf(key), from: show(old), to: show(key) })
  const [from, to] =
    typeOf(old) || typeOf(key) ? [typeOf(old) ?? 'any', typeOf(key) ?? 'any'] : [kindOf(old), kindOf(key)]
  if (from !== to && from && to) changes.push({ kind: 'type', ...placeOf(key), from, to })
  return changes
}

/** Without an annotation, the default tells the type. */
function kindOf({ value }: RevisionKey): string | undefined {
  return value?.kind === 'scalar' ? (value.value === null ? undefined : typeof value.value) : value?.kind
}

/** The secrets that a key has come to need, or that one vault has gained or lost, with the vaults that lack them. */
export function lackingSecrets(
  home: string,
  [old, now]: readonly [Package, Package],
  before: readonly RevisionKey[],
  after: readonly RevisionKey[],
): LackingSecret[] {
  const wanted = (keys: readonly RevisionKey[]): string[] =>
    keys.flatMap(({ asVariable, variables, isSecret, annotations }) => [
      ...(isSecret && asVariable ? [asVariable] : []),
      ...variables.filter((name) => isSecret || (!annotations.public && isSecretName(name))),
    ])
  const known = new Set([...wanted(before), ...secretsIn(old)])
  const needed = new Set(wanted(before))
  const fresh = new Set([
    ...wanted(after).filter((name) => !needed.has(name)),
    ...secretsIn(now).filter((name) => !known.has(name)),
  ])
  return [...new Set([...wanted(after), ...secretsIn(now)])].flatMap((name) => {
    const environments = [...now.vaults]
      .filter(([environment, names]) => !names.has(name) && (fresh.has(name) || old.vaults.get(environment)?.has(name)))
      .map(([environment]) => environment)
    return environments.length > 0 ? { name, home, environments: environments.sort() } : []
  })
}
