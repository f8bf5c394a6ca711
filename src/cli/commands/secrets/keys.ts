import { hasKeyFile, keyringFile } from '../../../secrets/keys'
import { planFirstKeys } from '../../../secrets/write/new-keys'
import { planReseal, planRotation } from '../../../secrets/write/rotate'
import { throwIfAny } from '../../../system/errors'
import type { Invocation } from '../../command'
import { vaultPlace } from './arguments'
import { reportRotation, saveToVault, warnIfTracked } from './report'

export async function secretsGenerateKeys(invocation: Invocation): Promise<void> {
  const { root, flag, output } = invocation
  const saved = await saveToVault(vaultPlace(invocation), output, (vault) =>
    flag('rotate') && hasKeyFile(root, vault.layout) ? planRotation(vault) : planFirstKeys(vault),
  )
  if (!('renewed' in saved)) return
  const { layout } = saved.vault
  reportRotation(saved, output)
  warnIfTracked(root, [layout.keyFiles.privateKey], output)
  output.info(
    "The old key still opens the values in git's history. If somebody has it who should not, change the values too.",
  )
  output.info(
    `Commit ${layout.folder}. Earlier keys stay in ${keyringFile(layout)}, for branches that began before now.`,
  )
}

export async function secretsReseal(invocation: Invocation): Promise<void> {
  const { output } = invocation
  const place = vaultPlace(invocation)
  const { names, errors } = await saveToVault(place, output, planReseal)
  for (const name of names) output.info(`Sealed ${name} to the current key.`)
  throwIfAny(errors)
  if (names.length === 0) output.info(`Found no secret in the ${place.environment} vault that needs it.`)
}
