// Why a local file lacks a key, or still has a blank for it. A build, `check`, `run` and the check at start all ask here.
import { namesInComments } from '../formats/dotenv/commented'
import { formatOf } from '../formats/registry'
import { nodeAt, type Path, sameValue, textOf } from '../formats/tree'
import type { Blanks } from '../guesses/blanks'
import { isLeftBlank } from '../guesses/placeholders'
import { isDotenvExample } from '../project/file-settings'
import type { SeenKeys } from '../project/memory'
import { nameOf } from '../project/names'
import { flatten, type Key } from '../sync/keys'
import { lazily } from '../system/lazily'
import type { Supplier } from '../variables/supplier'
import { type SupplierSources, supplierFinder } from './suppliers'

/**
 * - `set`: the local file has it.
 * - `unfilled`: the app needs a value, the file still has the example's blank, and its owner has not passed it over.
 * - `commented out`: its owner has switched it off.
 * - `supplied`: the app gets it from the environment, another .env file or the vault.
 * - `missing`: none of these.
 */
export type KeyState = 'set' | 'unfilled' | 'commented out' | 'supplied' | 'missing'

export interface KeySources extends SupplierSources {
  /** Without them, no key is `unfilled`. */
  blanks?: Blanks | undefined
  /** What earlier builds saw. It tells the comments that a build wrote from those that are the owner's choice. */
  seen?: SeenKeys | undefined
}

export class KeyStates {
  private readonly findSupplier: () => (path: Path) => Supplier | undefined
  private readonly isCommentedOut: () => (path: Path) => boolean

  constructor(readonly sources: KeySources) {
    const { settings, dist, schema, local, seen } = sources
    this.findSupplier = lazily(() => supplierFinder(sources))
    this.isCommentedOut = lazily(() => {
      if (!local || !settings.respectsCommentedOut) return () => false
      const isSwitchedOff = formatOf(local).commentedOutKeys(local, schema.layers, seen?.options)
      // A build would add an empty key as a comment, so any comment with its name will do.
      const mentioned = isDotenvExample(settings) ? namesInComments(local) : undefined
      return (path: Path) =>
        isSwitchedOff(path) || (mentioned?.has(path[0]) === true && textOf(nodeAt(dist, path)) === '')
    })
  }

  of(key: Key): KeyState {
    if (key.inside || !key.inDist) return key.own ? 'set' : 'missing'
    return this.isUnfilled(key) ? 'unfilled' : key.own ? 'set' : this.stateOfAbsent(key.path)
  }

  /** Of the keys, at any depth, those in that state. A map that is compared key by key is in none. */
  keysIn(state: KeyState, keys: readonly Key[]): Key[] {
    return flatten(keys).filter((key) => !key.inside && this.of(key) === state)
  }

  /** The unfilled keys, but for those that are reported as required. */
  stillToFillIn(keys: readonly Key[]): Path[] {
    return this.keysIn('unfilled', keys).flatMap((key) => (this.isEmptyThoughRequired(key) ? [] : [key.path]))
  }

  /** Where the app gets a key from, if not from this file. */
  supplierAt(path: Path): Supplier | undefined {
    const { settings, dist, blanks } = this.sources
    if (!settings.isLaidOverExample || blanks?.get(path)?.mustBeFilled) return this.findSupplier()(path)
    const [place = '', isEmpty] = [settings.distFiles[0]?.[0], textOf(nodeAt(dist, path)) === '']
    return { kind: 'file', place, wouldBeHidden: true, beatsEmpty: false, isEmpty }
  }

  /** Whether the key is a variable that the vault supplies, which any value in the file would hide. */
  isSuppliedByVault(path: Path): boolean {
    const variable = formatOf(this.sources.settings).variableOf(path)
    return variable !== undefined && this.sources.supplierOf(variable)?.kind === 'vault'
  }

  /** Whether the example has a blank here, and the app gets nothing better. */
  isStillBlank({ path, inDist, own }: Key): boolean {
    const { settings, schema, blanks } = this.sources
    const blank = settings.isExample ? blanks?.get(path) : undefined
    // A sample that is withheld, and an empty value that is required, have findings of their own.
    if (!blank || !inDist || blank.isWithheld || (!own && this.stateOfAbsent(path) !== 'commented out')) return false
    const value = own?.entry.value
    if (value && !isLeftBlank({ path, value }) && !sameValue(value, inDist.value)) return false
    if (schema.at(path).required && textOf(value) === '') return false
    const supplier = this.supplierAt(path)
    return !supplier || supplier.isEmpty || (value !== undefined && !supplier.beatsEmpty)
  }

  private isUnfilled(key: Key): boolean {
    const { settings, blanks, seen } = this.sources
    // Passing a key over does not count once it is required.
    if (blanks && settings.isExample && this.isEmptyThoughRequired(key)) return !this.supplierAt(key.path)?.beatsEmpty
    if (!blanks?.get(key.path)?.mustBeFilled || !this.isStillBlank(key)) return false
    const name = nameOf(settings, key.path)
    return !seen?.passedOver?.includes(name) && (key.own !== undefined || seen?.unasked?.includes(name) === true)
  }

  private isEmptyThoughRequired({ path, own }: Key): boolean {
    const value = own?.entry.value
    return value?.kind === 'scalar' && textOf(value) === '' && this.sources.schema.at(path).required === true
  }

  private stateOfAbsent(path: Path): KeyState {
    if (this.isCommentedOut()(path) && !this.sources.schema.at(path).required) return 'commented out'
    return this.supplierAt(path) ? 'supplied' : 'missing'
  }
}
