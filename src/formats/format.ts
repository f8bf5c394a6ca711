import type { EditTree } from './editing/edit-tree'
import type { Document, Entry, Located } from './tree'

/** All that the rest of the program knows of a file format. `Own` is what its parser gives, and its editor gets back. */
export interface Format<Own extends Document = Document> {
  /** What messages call it. */
  title: string
  /** Matches the names of its files. */
  fileNames: RegExp
  /** Its files hold variables: flat names with text values, under no top-level key and with no `%references%`. */
  holdsVariables: boolean
  /** Its keys always stand between braces, so no key's lines can be cut out by themselves. */
  alwaysInBraces: boolean
  parse(text: string, file: string): Own
  /** Texts with the edits made, the least intrusive first. */
  edit(document: Own, edits: EditTree): Iterable<string>
  /** The entry and its comment as a small document, which stands without the rest of the file. */
  excerpt(located: Located): string
  /** A dist file in the spelling that every reader takes, so that its keys can be copied one by one. */
  standardised?(document: Own): Own
  /** A dist file as the first text of the local `file`. */
  asNewFile?(document: Own, file: string): Own
  /** Words to follow "loses what", if a part of the entry that looks like its value is read as syntax. */
  droppedText?(document: Own, entry: Entry): string | undefined
  /** Whether the last value would change if the line break after it went. */
  needsFinalLineBreak?(document: Own): boolean
}
