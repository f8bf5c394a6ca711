// .env.<env>.local holds one machine's overrides of the secrets, in plain text. Values are copied between it and the
// vault, with a record of the sealed value that each override was taken from, so that a stale one does not replace a newer secret.
import { shelvingWrites } from '../../builder/shelf'
import { changeMemory } from '../../builder/write'
import type { Finding } from '../../findings/finding'
import type { Expander } from '../../formats/dotenv/expand'
import { parseDotenvDocument } from '../../formats/dotenv/read'
import { editDocument } from '../../formats/edit-document'
import type { Edit } from '../../formats/editing/edit-tree'
import { bytesFor, readText } from '../../formats/text/text-file'
import { type Document, type Located, scalarOf } from '../../formats/tree'
import { spellingsOf } from '../../project/environment-names'
import { ignoreInGit } from '../../project/gitignore'
import { readMemory } from '../../project/memory'
import { requireSecrets } from '../../secrets/errors'
import { holdsValue, openEach } from '../../secrets/every-secret'
import type { VaultPlace } from '../../secrets/layouts/layout'
import { inNaturalOrder } from '../../secrets/names'
import type { Vault } from '../../secrets/vault'
import { changeVault, planSet, type VaultChange } from '../../secrets/write/change'
import { OWNER_ONLY } from '../../secrets/write/files'
import { checksum } from '../../system/checksum'
import { ParamsError, throwIfAny } from '../../system/errors'
import { statOf } from '../../system/read'
import { readBytes } from '../../system/read-bytes'
import type { FileWrite } from '../../system/write'
import { misreadByDocker } from '../../tools/docker'
import { misreadByOthers } from '../../tools/dotenv-readers'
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

/** A value that is overwritten goes to the shelf first, as it does in a build. The findings are about other readers of the file. */
export async function saveOverrides<T extends OverridesChange>(
  place: VaultPlace,
  env: string | undefined,
  plan: (overrides: Overrides, vault: Vault) => T,
): Promise<T & { findings: Finding[] }> {
  const { root } = place
  const saved = await changeVault(place, (vault) => {
    const planned = plan(new Overrides(root, env), vault)
    return { ...planned, writes: [...shelvingWrites(root, planned.replaced, 'replaced'), ...planned.writes] }
  })
  const { vault, files, values } = saved
  // The record comes last, since a command must not fail where it cannot be written.
  rememberCopies(vault, [...values.keys()])
  const findings = [
    ...misreadByOthers(root, files[0], files.length > 0 ? [...values] : []),
    ...files.flatMap((file) => misreadByDocker({ root, home: '.' }, file, (name) => values.has(name))),
  ]
  return { ...saved, findings }
}

/** An override with another value is `kept`, unless `replaces` is set. */
export function planDecryptToLocal(
  overrides: Overrides,
  vault: Vault,
  replaces: boolean,
): OverridesChange & { file: string; kept: string[] } {
  const { values, errors } = openEach(inNaturalOrder(vault.names()), (name) => vault.text(name))
  throwIfAny(errors)
  const differs = (name: string): boolean => overrides.has(name) && overrides.valueOf(name) !== values.get(name)
  const kept = replaces ? [] : [...values.keys()].filter(differs)
  for (const name of kept) values.delete(name)
  return { ...overrides.planSet(values), file: overrides.file, kept }
}

/** Unless `replaces` is set, a secret that is `newer` than its override stays, and one that is `maybeNewer` is named. */
export function planEncryptFromLocal(
  vault: Vault,
  env: string | undefined,
  replaces: boolean,
): VaultChange & { names: string[]; newer: string[]; maybeNewer: string[] } {
  requireSecrets(vault)
  const overrides = new Overrides(vault.place.root, env)
  const { file } = overrides
  const values = inNaturalOrder(vault.names()).flatMap((name) => {
    const text = overrides.valueOf(name)
    return text === undefined ? [] : [[name, Buffer.from(text)] as const]
  })
  if (values.length === 0) {
    const explanation = `it overrides no secret of the ${vault.place.environment} vault. Add a new one with "params secrets set".`
    throw new ParamsError('NO_SECRETS', explanation, { file })
  }
  // Sealing the same value again would still change its file in git.
  const differing = new Map(values.filter(([name, value]) => !holdsValue(vault, name, value)))
  const toCheck = replaces ? [] : [...differing.keys()]
  const newer = toCheck.filter((name) => hasChangedSince(vault, name, file) === 'yes')
  const maybeNewer = toCheck.filter((name) => hasChangedSince(vault, name, file) === 'maybe')
  for (const name of newer) differing.delete(name)
  return { ...planSet(vault, differing), names: [...differing.keys()], newer, maybeNewer }
}

const checksumOfSealed = ({ place, layout }: Vault, name: string): string =>
  checksum(readBytes(place.root, layout.fileOf(name))?.toString('latin1').replace(/\s/g, '') ?? '')

export function rememberCopies(vault: Vault, names: readonly string[]): void {
  if (names.length === 0) return
  const marks = Object.fromEntries(names.map((name) => [vault.layout.fileOf(name), checksumOfSealed(vault, name)]))
  changeMemory(vault.place.root, '.', (memory) => ({ ...memory, copies: { ...memory.copies, ...marks } }))
}

/** Whether the secret has changed since its override was written to `file`. Without a record, only the files' times hint at it. */
function hasChangedSince(vault: Vault, name: string, file: string): 'yes' | 'maybe' | 'no' {
  const { root } = vault.place
  const sealed = vault.layout.fileOf(name)
  const known = readMemory(root, '.').copies[sealed]
  if (known !== undefined) return known === checksumOfSealed(vault, name) ? 'no' : 'yes'
  return (statOf(root, sealed)?.mtimeMs ?? 0) > (statOf(root, file)?.mtimeMs ?? 0) ? 'maybe' : 'no'
}
