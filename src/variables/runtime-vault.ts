import { isSameEnvironment } from '../project/environment-names'
import type { VaultPlace } from '../secrets/layouts/layout'
import { Vault } from '../secrets/vault'
import { exists } from '../system/read'

/**
 * As in Symfony, APP_RUNTIME_ENV picks the vault. A project may use that name for something else, so where it names no
 * vault and the environment has one, that one serves; the commands say so.
 */
export function chooseVault(own: VaultPlace, runtimeEnvironment: string): Vault {
  if (isSameEnvironment(own.environment, runtimeEnvironment)) return new Vault(own)
  const isThere = (vault: Vault): boolean =>
    vault.names().length > 0 || exists(own.root, vault.layout.keyFiles.publicKey)
  const picked = new Vault({ ...own, environment: runtimeEnvironment })
  return isThere(picked) ? picked : ([new Vault(own)].find(isThere) ?? picked)
}
