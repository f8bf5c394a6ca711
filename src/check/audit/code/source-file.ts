// One parsed file, as the readers see it.

import type { Access, Getter, Meaning, Meanings } from './meanings'
import type { Declarations } from './scopes'
import type { Syntax } from './syntax'

export interface Read {
  kind: Getter['kind']
  name: string
  offset: number
  inImportMeta?: boolean
}

/** An export of another file that is handed the variables: a schema, or a function as that argument. */
export interface Handover {
  module: string
  name: string
  argument: number
}

/** One way in which apps read their settings. */
export interface Reader {
  /** What the packages that it knows export. */
  modules?: Record<string, Access>
  /** It is called for each node of these types. */
  visit?: Record<string, (node: Syntax, file: SourceFile) => void>
}

export class SourceFile {
  readonly reads: Read[] = []
  /** The names that a bundler's configuration gives values to. */
  readonly defined: string[] = []
  /** The offsets from which the variables go somewhere that cannot be followed. */
  readonly lost: number[] = []
  readonly handovers: Handover[] = []

  constructor(
    readonly name: string,
    readonly declarations: Declarations,
    readonly meanings: Meanings,
  ) {}

  note(name: string | undefined, at: Syntax, holder: Meaning = 'env'): void {
    if (name !== undefined && /^[A-Za-z_][\w.-]*$/.test(name) && !(name in Object.prototype))
      this.reads.push({ kind: 'variable', name, offset: at.start, inImportMeta: holder === 'import.meta.env' })
  }
}
