import { planRemoval } from '../../../secrets/write/change'
import { EXIT, type Invocation } from '../../command'
import { nameOperand, noSuchSecret, refuseWrongFolder, vaultPlace } from './common'
import { saveLocally, saveToVault } from './save'

/** What is not there counts as removed, so that a script can be run twice. */
export async function run(invocation: Invocation): Promise<number> {
  const { flag, output } = invocation
  const name = nameOperand(invocation)
  refuseWrongFolder(invocation)
  const place = vaultPlace(invocation)
  if (flag('local')) {
    const { files } = await saveLocally(place, invocation, (local) => local.planRemoval(name))
    if (files.length > 0) output.info(`Removed ${name} from ${files.join(' and ')}.`)
    else output.warn(`${name} has no local override for "${place.environment}".`)
  } else {
    const { writes, vault } = await saveToVault(place, output, (current) => planRemoval(current, name))
    if (writes.length > 0) output.info(`Removed ${name} from the ${place.environment} vault.`)
    else output.warn(noSuchSecret(vault, name).message)
  }
  return EXIT.done
}
