import { keyringFile } from '../../../secrets/keys'
import type { Vault } from '../../../secrets/vault'
import type { VaultChange } from '../../../secrets/write/change'
import { sealingKey } from '../../../secrets/write/new-keys'
import { planRotation } from '../../../secrets/write/rotate'
import { ParamsError } from '../../../system/errors'
import { exists } from '../../../system/read'
import { EXIT, type Invocation } from '../../command'
import { secretCount, vaultPlace } from './common'
import { saveToVault } from './save'

export async function run(invocation: Invocation): Promise<number> {
  const { root, flag, output } = invocation
  const { vault, rotated } = await saveToVault(vaultPlace(invocation), output, (current) => {
    const hasKeys = Object.values(current.layout.keyFiles).some((file) => exists(root, file))
    const rotated = flag('rotate') && hasKeys
    return { ...(rotated ? planRotation(current) : planFirstKeys(current)), rotated }
  })
  if (!rotated) return EXIT.done
  output.info(`Sealed ${secretCount(vault.names().length)} to the new key. Give it to all who had the old one.`)
  output.info(`Earlier keys stay in ${keyringFile(vault.layout)}, for branches that began before now.`)
  return EXIT.done
}

function planFirstKeys(vault: Vault): VaultChange {
  const { writes } = sealingKey(vault)
  if (writes.length > 0) return { writes, madeKeys: true }
  const explanation = `the ${vault.place.environment} vault has keys already. To replace them, add --rotate.`
  throw new ParamsError('KEYS_EXIST', explanation, { file: vault.layout.folder })
}
