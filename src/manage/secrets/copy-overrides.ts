// Copies values between the vault and the local overrides, and remembers which sealed value each override was taken from,
// so that a stale one does not replace a newer secret.
import { shelvingWrites } from '../../builder/shelf'
import { changeMemory } from '../../builder/write'
import type { Finding } from '../../findings/finding'
import { readMemory } from '../../project/memory'
import { requireSecrets } from '../../secrets/errors'
import { holdsValue, openEach } from '../../secrets/every-secret'
import type { VaultPlace } from '../../secrets/layouts/layout'
import { inNaturalOrder } from '../../secrets/names'
import type { Vault } from '../../secrets/vault'
import { changeVault, planSet, type VaultChange } from '../../secrets/write/change'
import { checksum } from '../../system/checksum'
import { ParamsError, throwIfAny } from '../../system/errors'
import { statOf } from '../../system/read'
import { readBytes } from '../../system/read-bytes'
import { misreadByDocker } from '../../tools/docker'
import { misreadByOthers } from '../../tools/dotenv-readers'
import { Overrides, type OverridesChange } from './overrides'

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
