// .env.<env>.local holds one machine's overrides of the secrets, in plain text.
import type { Expander } from '../../formats/dotenv/expand'
import { parseDotenvDocument } from '../../formats/dotenv/read'
import { editDocument } from '../../formats/edit-document'
import type { Edit } from '../../formats/editing/edit-tree'
import { bytesFor, readText } from '../../formats/text/text-file'
import { type Document, type Located, scalarOf } from '../../formats/tree'
import { spellingsOf } from '../../project/environment-names'
import { ignoreInGit } from '../../project/gitignore'
import { OWNER_ONLY } from '../../secrets/write/files'
import type { FileWrite } from '../../system/write'
import { readWithoutDump } from '../../variables/cascade'
import { variablesOf } from './choose-vault'

export interface OverridesChange {
  writes: FileWrite[]
  /** The .env files among them. */
  files: string[]
  /** What the overrides are from now on. */
  values: ReadonlyMap<string, string>
  /** The entries whose values are overwritten or removed. */
  replaced: Located[]
}

export class Overrides {
  /** The file that takes new names. */
  readonly file: string
  readonly #root: string
  /** One for each spelling of the environment that has a file. */
  readonly #documents: Document[]
  readonly #expander: Expander

  constructor(root: string, env: string | undefined) {
    const variables = variablesOf(root, env)
    const { environment } = variables
    const fileOf = (name: string): string => (name === 'local' ? '.env.local' : `.env.${name}.local`)
    const { documents, definitions } = readWithoutDump(variables.files, variables.real, environment)
    this.#root = root
    this.#documents = documents.filter(({ file }) => spellingsOf(environment).map(fileOf).includes(file))
    this.file = this.#documents.at(-1)?.file ?? fileOf(environment)
    this.#expander = variables.expanderOver(definitions)
  }

  /** An empty value overrides nothing, so it counts as none. */
  has(name: string): boolean {
    const winner = this.#holders(name).at(-1)
    return winner !== undefined && hasValue(winner)
  }

  /** With its references expanded. */
  valueOf(name: string): string | undefined {
    return (this.has(name) && this.#expander.fileValueOf(name)) || undefined
  }

  planSet(values: ReadonlyMap<string, string>): OverridesChange {
    const edits = new Map<string, Edit[]>()
    const replaced: Located[] = []
    for (const [name, value] of values) {
      const holders = this.#holders(name)
      if (holders.length > 0 && (this.valueOf(name) ?? '') === value) continue
      for (const file of holders.length > 0 ? holders.map(({ document }) => document.file) : [this.file])
        edits.set(file, [...(edits.get(file) ?? []), { kind: 'set', path: [name], value: scalarOf(value) }])
      replaced.push(...holders.filter(hasValue))
    }
    const files = [...edits.keys()]
    const writes = Array.from(edits, ([file, own]) => this.#write(file, own))
    return { writes: [...ignoreInGit(this.#root, files), ...writes], files, values, replaced }
  }

  planRemoval(name: string): OverridesChange {
    const files = this.#holders(name).map(({ document }) => document.file)
    const writes = files.map((file) => this.#write(file, [{ kind: 'remove', path: [name] }]))
    return { writes, files, values: new Map(), replaced: this.#holders(name).filter(hasValue) }
  }

  #holders(name: string): Located[] {
    return this.#documents.flatMap((document) => {
      const entry = document.root.entries.get(name)
      return entry ? { document, entry } : []
    })
  }

  #write(name: string, edits: readonly Edit[]): FileWrite {
    const old = readText(this.#root, name)
    const { text } = editDocument(parseDotenvDocument(old?.text ?? '', name), edits)
    return { name, content: bytesFor(name, text, old?.encoding).bytes, mode: old ? undefined : OWNER_ONLY }
  }
}

function hasValue({ entry: { value } }: Located): boolean {
  return value.kind === 'scalar' && value.value !== ''
}
