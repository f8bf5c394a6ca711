import { someOf } from '../../../findings/finding'
import { placesWithName } from '../../../manage/secrets/advice'
import { noSuchSecret } from '../../../secrets/errors'
import { planGenerationRemoval, planRemoval, planRename } from '../../../secrets/write/change'
import { type Invocation, UsageError } from '../../command'
import { nameOperand, vaultPlace, vaultPlaceInProject } from './arguments'
import { saveLocally, saveToVault, warnIfOverridden } from './report'

/** What is not there counts as removed, so that a script can be run twice. */
export async function secretsRemove(invocation: Invocation): Promise<void> {
  const { flag, output } = invocation
  const name = nameOperand(invocation)
  const place = vaultPlaceInProject(invocation)
  const id = invocation.value('generation')
  if (id !== undefined) {
    if (flag('local') || !/^\d{1,9}$/.test(id))
      throw new UsageError('--generation takes a number that "params secrets list" shows, and no --local.')
    const { writes } = await saveToVault(place, output, (vault) => planGenerationRemoval(vault, name, Number(id)))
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
}

export async function secretsRename(invocation: Invocation): Promise<void> {
  const { cwd, env, output } = invocation
  const [name, newName] = [nameOperand(invocation), nameOperand(invocation, 1)]
  const place = vaultPlace(invocation)
  await saveToVault(place, output, (vault) => planRename(vault, name, newName))
  output.info(`Renamed ${name} to ${newName} in the ${place.environment} vault.`)
  const left = placesWithName(name, place, { cwd, env })
  if (left.length > 0) output.warn(`The name ${name} is still in ${someOf(left)}.`)
  warnIfOverridden(newName, invocation)
}
