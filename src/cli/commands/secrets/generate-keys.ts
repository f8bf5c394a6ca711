import { keyringFile } from '../../../secrets/keys'
import type { Vault } from '../../../secrets/vault'
import type { VaultChange } from '../../../secrets/write/change'
import { sealingKey } from '../../../secrets/write/new-keys'
import { planRotation } from '../../../secrets/write/rotate'
import { ParamsError } from '../../../system/errors'
import { exists } from '../../../system/read'
import { EXIT, type Invocation } from '../../command'
import { vaultPlace } from './common'
import { saveToVault, warnIfTracked } from './save'
import { reportRotation } from './team'

export async function run(invocation: Invocation): Promise<number> {
  const { root, flag, output } = invocation
  const { vault, rotation } = await saveToVault(vaultPlace(invocation), output, (current) => {
    const hasKeys = Object.values(current.layout.keyFiles).some((file) => exists(root, file))
    const rotation = flag('rotate') && hasKeys ? planRotation(current) : undefined
    return { ...(rotation ?? planFirstKeys(current)), rotation }
  })
  if (!rotation) return EXIT.done
  reportRotation({ ...rotation, vault }, output)
  warnIfTracked(root, [vault.layout.keyFiles.privateKey], output)
  output.info(
    "The old key still opens the values in git's history. If somebody has it who should not, change the values too.",
  )
  output.info(
    `Commit ${vault.layout.folder}. Earlier keys stay in ${keyringFile(vault.layout)}, for branches that began before now.`,
  )
  return EXIT.done
}

function planFirstKeys(vault: Vault): VaultChange {
  const { writes } = sealingKey(vault)
  if (writes.length > 0) return { writes, madeKeys: true }
  const explanation = `the ${vault.place.environment} vault has keys already. To replace them, add --rotate.`
  throw new ParamsError('KEYS_EXIST', explanation, { file: vault.layout.folder })
}
