import { openEach } from '../../../secrets/every-secret'
import { inNaturalOrder } from '../../../secrets/names'
import { throwIfAny } from '../../../system/errors'
import { EXIT, type Invocation } from '../../command'
import { refuseWrongFolder, secretCount, vaultPlace } from './common'
import { saveLocally } from './save'

export async function run(invocation: Invocation): Promise<number> {
  const { flag, output } = invocation
  refuseWrongFolder(invocation)
  const place = vaultPlace(invocation)
  const { file, count, kept } = await saveLocally(place, invocation, (local, vault) => {
    const { values, errors } = openEach(inNaturalOrder(vault.names()), (name) => vault.text(name))
    throwIfAny(errors)
    const differs = (name: string): boolean => local.has(name) && local.valueOf(name) !== values.get(name)
    const kept = flag('force') ? [] : [...values.keys()].filter(differs)
    for (const name of kept) values.delete(name)
    return { ...local.planSet(values), file: local.file, count: values.size, kept }
  })
  if (count + kept.length === 0) output.warn(`The ${place.environment} vault has no secrets.`)
  else output.info(`Decrypted ${secretCount(count)} to ${file}.`)
  if (kept.length > 0) output.warn(`Kept the local value of ${kept.join(', ')}. To replace it, add --force.`)
  return EXIT.done
}
