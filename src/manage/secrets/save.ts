import { hiddenFromGit } from '../../check/exposure/exposure'
import type { Finding } from '../../findings/finding'
import { selfIgnoringFolder, timeStamp } from '../../project/memory'
import type { VaultPlace } from '../../secrets/layouts/layout'
import type { Vault } from '../../secrets/vault'
import { changeVault, type VaultChange } from '../../secrets/write/change'
import { OWNER_ONLY } from '../../secrets/write/files'
import { privateFilesOf, ruleForPackers } from '../../secrets/write/guard'
import { path } from '../../system/node'
import { readBytes } from '../../system/read-bytes'
import type { FileWrite } from '../../system/write'

/** `changeVault` for a person: it keeps a copy of each value that is lost, and keeps the private key from being packed. */
export async function saveSecrets<T extends VaultChange>(
  place: VaultPlace,
  plan: (vault: Vault) => T,
): Promise<T & { vault: Vault; folderOfCopies: string | undefined; findings: Finding[] }> {
  const saved = await changeVault(place, (vault) => {
    const planned = plan(vault)
    const copies = sealedCopies(vault, planned.displaced ?? [])
    const forPackers =
      planned.writes.length > 0 && !planned.writes.some(({ name }) => name.endsWith('/.npmignore'))
        ? ruleForPackers(place.root, vault.layout.folder, privateFilesOf(vault.layout))
        : []
    const kept = copies.length > 0 ? [selfIgnoringFolder('.'), ...copies] : []
    const folderOfCopies = copies[0] && path.posix.dirname(copies[0].name)
    return { ...planned, folderOfCopies, writes: [...kept, ...forPackers, ...planned.writes] }
  })
  const { keyFiles, folder } = saved.vault.layout
  const findings = saved.writes.length > 0 ? hiddenFromGit(place.root, [{ file: keyFiles.publicKey, folder }]) : []
  return { ...saved, findings }
}

/** git has the old value only if that was committed. */
export function sealedCopies({ layout, place }: Vault, names: readonly string[], prefix = ''): FileWrite[] {
  const folder = `.params/replaced/${prefix}${place.environment}-${timeStamp()}`
  return names.flatMap((name) => {
    const content = readBytes(place.root, layout.fileOf(name))
    return content ? { name: `${folder}/${path.basename(layout.fileOf(name))}`, content, mode: OWNER_ONLY } : []
  })
}
