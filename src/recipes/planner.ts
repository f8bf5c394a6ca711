import { ParamsError } from '../system/errors'
import { confinedPath } from './confine'
import { type Change, describeChange, identityOf, type KeyChange, type LockEntry, partOf } from './lock/format'
import type { PendingFiles } from './pending-files'
import type { Plan } from './plan'
import type { RecipeProject } from './project'
import type { Recipe } from './recipe'

/** Adds one recipe's changes to a plan, and compares them with those on record. An install is an update from nothing. */
export class RecipePlanner {
  readonly project: RecipeProject
  readonly files: PendingFiles
  readonly #entry: LockEntry
  /** A change on record that is missing from its file was never made, rather than undone by the user. */
  readonly resuming: boolean
  /** Keys whose value both the user and the recipe have changed. */
  readonly disputedKeys: { earlier: KeyChange; change: KeyChange }[] = []
  readonly lastSteps: (() => void)[] = []
  readonly #earlier: Map<string, Change>

  constructor(
    readonly plan: Plan,
    readonly recipe: Recipe,
  ) {
    const { name, source, version, hash, messageHash } = recipe
    const old = plan.entries.get(name)
    this.project = plan.project
    this.files = plan.files
    this.#earlier = new Map(old?.changes.map((change) => [identityOf(change), change]))
    this.resuming = old?.unfinished === true
    this.#entry = { source, version, hash, message: messageHash, changes: [] }
    plan.entries.set(name, this.#entry)
    plan.names.push(name)
  }

  expand(text: string): string {
    return this.project.expand(text)
  }

  /** A path from the recipe, as the file that it really reaches. */
  locate(name: string): string {
    return confinedPath(this.project, this.expand(name), this.recipe.manifestFile)
  }

  /** The old entry's record of the same thing. */
  earlier<Kind extends Change>(change: Kind): Kind | undefined {
    return this.#earlier.get(identityOf(change)) as Kind | undefined
  }

  /** What the old entry has and the new one so far lacks. */
  unmatchedRecords(): Change[] {
    return [...this.#earlier.values()]
  }

  forget(change: Change): void {
    this.#earlier.delete(identityOf(change))
  }

  record(change: Change): void {
    this.forget(change)
    const holders = this.plan.holdersOf(change)
    if (holders.some(([name]) => name === this.recipe.name)) return
    // Whichever recipe goes last has to know the thing as it is now.
    if (!change.borrowed && change.kind !== 'found')
      for (const [, record] of holders) Object.assign(record, change, { borrowed: true })
    this.#entry.changes.push(change)
  }

  /** The thing is there already and stays as it is: it is another recipe's, or the user's. */
  leave(change: Change): void {
    const [holder, record] = this.plan.holdersOf(change)[0] ?? []
    if (holder === this.recipe.name) {
      if (change.kind === 'block') this.warn(`it has two blocks for ${change.file}, and only the first was written.`)
      return
    }
    this.record(record ? { ...record, borrowed: true } : { kind: 'found', file: change.file, part: partOf(change) })
    this.note(`left ${describeChange(change)} as it is: ${holder ? `${holder} put it there` : 'it was there before'}.`)
  }

  /** Whether the recipe that made the change is still here to update it. */
  belongsToAnother(earlier: Change): boolean {
    return earlier.borrowed === true && this.plan.holdersOf(earlier).some(([, record]) => !record.borrowed)
  }

  note(text: string, lines?: readonly string[]): void {
    this.plan.note('info', `${this.recipe.name}: ${text}`, lines)
  }

  warn(text: string, lines?: readonly string[]): void {
    this.plan.note('warning', `${this.recipe.name}: ${text}`, lines)
  }

  invalid(explanation: string): ParamsError {
    return new ParamsError('INVALID_RECIPE', explanation, { file: this.recipe.manifestFile })
  }
}
