import { planGenerationRemoval, planRemoval } from '../../../secrets/write/change'
import { EXIT, type Invocation, UsageError } from '../../command'
import { nameOperand, noSuchSecret, refuseWrongFolder, vaultPlace } from './common'
import { saveLocally, saveToVault } from './save'

/** What is not there counts as removed, so that a script can be run twice. */
export async function run(invocation: Invocation): Promise<number> {
  const { flag, output } = invocation
  const name = nameOperand(invocation)
  refuseWrongFolder(invocation)
  const place = vaultPlace(invocation)
  const id = invocation.value('generation')
  if (id !== undefined) {
    if (flag('local') || !/^\d{1,9}$/.test(id))
      throw new UsageError('--generation takes a number that "params secrets list" shows, and no --local.')
    const { writes } = await saveToVault(place, output, (current) => {
      if (!current.has(name)) throw noSuchSecret(current, name)
      return planGenerationRemoval(current, name, Number(id))
    })
    if (writes.length > 0) output.info(`Removed generation ${id} of ${name} from the ${place.environment} vault.`)
    else output.warn(`${name} has no generation ${id}.`)
  } else if (flag('local')) {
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
