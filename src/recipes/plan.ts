import { confinedPath } from './confine'
import { Lines, splitLines } from './lines'
import { readLock } from './lock/file'
import {
  type Change,
  describeChange,
  identityOf,
  type KeyChange,
  type LockEntries,
  type LockEntry,
  partOf,
} from './lock/format'
import { PendingFiles } from './pending-files'
import type { RecipeProject } from './project'
import type { Recipe } from './recipe'

interface Note {
  level: 'info' | 'warning'
  text: string
  /** What the recipe would have written. */
  lines: readonly string[]
}

/** What a command would do to the files and to the lock. Making one writes nothing. */
export class Plan {
  readonly files: PendingFiles
  readonly entries: LockEntries
  /** The recipes that it installs, updates or removes. */
  readonly names: string[] = []
  readonly notes: Note[] = []
  /** Files left with conflict markers. */
  readonly conflicts = new Set<string>()
  /** Files that get a generated secret. */
  readonly secretHolders = new Set<string>()
  /** Lines known to be a recipe's, which are the only ones that a diff may show of a local file. */
  readonly showable = new Set<string>([''])

  constructor(readonly project: RecipeProject) {
    this.files = new PendingFiles(project.root)
    this.entries = readLock(project.root)
  }

  note(level: Note['level'], text: string, lines: readonly string[] = []): void {
    if (!this.notes.some((note) => note.text === text) || lines.length > 0) this.notes.push({ level, text, lines })
  }

  allowShowing(text: string): void {
    for (const line of splitLines(text)) this.showable.add(line)
  }

  /** None for a file that is not there. */
  linesOf(file: string): Lines {
    return new Lines(this.files.isFile(file) ? (this.files.text(file) ?? '') : '')
  }

  /** The recipes that have the same thing on record, each with its record. */
  holdersOf(change: Change): [name: string, record: Change][] {
    const identity = identityOf(change)
    return [...this.entries].flatMap(([name, { changes }]) =>
      changes
        .filter((other) => other.file === change.file && identityOf(other) === identity)
        .map((other): [string, Change] => [name, other]),
    )
  }
}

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
}
