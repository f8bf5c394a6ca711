import { planReseal } from '../../../secrets/write/rotate'
import { throwIfAny } from '../../../system/errors'
import { EXIT, type Invocation } from '../../command'
import { vaultPlace } from './common'
import { saveToVault } from './save'

export async function run(invocation: Invocation): Promise<number> {
  const { output } = invocation
  const place = vaultPlace(invocation)
  const { names, errors } = await saveToVault(place, output, planReseal)
  for (const name of names) output.info(`Sealed ${name} to the current key.`)
  throwIfAny(errors)
  if (names.length === 0) output.info(`Found no secret in the ${place.environment} vault that needs it.`)
  return EXIT.done
}
