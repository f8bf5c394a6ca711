import { Lines, splitLines } from './lines'
import { readLock } from './lock/file'
import { type Change, identityOf, type LockEntries } from './lock/format'
import { PendingFiles } from './pending-files'
import type { RecipeProject } from './project'

interface Note {
  level: 'info' | 'warning'
  text: string
  /** What the recipe would have written. */
  lines?: readonly string[]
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
