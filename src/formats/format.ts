import type { Finding } from '../findings/finding'
import type { CommentedVariable } from './dotenv/commented'
import type { EditTree } from './editing/edit-tree'
import type { Document, Entry, Located, Node, Path } from './tree'

/** All that the rest of the program knows of a file format. `Own` is what its parser gives, and its editor gets back. */
export interface Format<Own extends Document = Document> {
  /** What messages call it. */
  title: string
  /** Matches the names of its files. */
  fileNames: RegExp
  /** Every value is text, so a typed `5` is no number until an annotation says so. */
  hasOnlyText: boolean
  /** Its keys always stand between braces, so no key's lines can be cut out by themselves. */
  alwaysInBraces: boolean
  /** A key with its value, to show somebody who has not written such a file before. */
  sampleLine: string
  /** Matches each line of a text that looks like a key in a comment, and gives its name. */
  keyInComment: RegExp
  /** Matches each comment in the text between two keys. */
  commentBetweenKeys: RegExp
  /** The names that the dist file of this local file usually has. */
  usualDistNames(file: string): string[]
  parse(text: string, file: string): Own
  /** Texts with the edits made, the least intrusive first. */
  edit(document: Own, edits: EditTree): Iterable<string>
  /** The entry and its comment as a small document, which stands without the rest of the file. */
  excerpt(located: Located): string
  /** The variable that a key is, in a format whose keys are variables. */
  variableOf(path: Path): string | undefined
  /** The keys that a dist file offers as comments, without setting them. */
  options(dist: Document): CommentedVariable[]
  /** Returns what tells whether the owner has commented a key out. A comment from a dist file, or a former option, is not theirs. */
  commentedOutKeys(
    local: Document,
    dists: readonly Document[],
    formerOptions?: readonly string[],
  ): (path: Path) => boolean
  /** The names that a value refers to, each with the offset at which it is written. */
  referencesIn(located: Located): { name: string; start: number }[]
  /** Errors for those of the names whose line is in the file, but is not read as a key. */
  hiddenKeys?(local: Document, names: ReadonlySet<string>): Finding[]
  /** The lines that are no comment and give no key its value, such as an earlier line for the same name. */
  linesWithoutEffect?(document: Document): { start: number; end: number }[]
  /** Changes a value as it is written, in a format whose references would be lost if the value were written anew. */
  rewritten?(document: Document, value: Node, change: (written: string) => string): Located | undefined
  /** A dist file in the spelling that every reader takes, so that its keys can be copied one by one. */
  standardised?(document: Own): Own
  /** A dist file as the first text of the local `file`. */
  asNewFile?(document: Own, file: string): Own
  /** Words to follow "loses what", if a part of the entry that looks like its value is read as syntax. */
  droppedText?(document: Own, entry: Entry): string | undefined
  /** Whether the last value would change if the line break after it went. */
  needsFinalLineBreak?(document: Own): boolean
}
