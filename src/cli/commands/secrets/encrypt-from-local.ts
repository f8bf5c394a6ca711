import { holdsValue } from '../../../secrets/every-secret'
import { inNaturalOrder } from '../../../secrets/names'
import { planSet } from '../../../secrets/write/change'
import { ParamsError } from '../../../system/errors'
import { LocalSecrets } from '../../../variables/local-secrets'
import { EXIT, type Invocation } from '../../command'
import { requireSecrets, vaultPlace } from './common'
import { saveToVault } from './save'

export async function run(invocation: Invocation): Promise<number> {
  const { output } = invocation
  const place = vaultPlace(invocation)
  const { names } = await saveToVault(place, output, (vault) => {
    requireSecrets(vault)
    const local = new LocalSecrets(invocation.root, invocation.env)
    const overrides = inNaturalOrder(vault.names()).flatMap((name) => {
      const text = local.valueOf(name)
      return text === undefined ? [] : [[name, Buffer.from(text)] as const]
    })
    if (overrides.length === 0) {
      const explanation = `it overrides no secret of the ${place.environment} vault. Add a new one with "params secrets set".`
      throw new ParamsError('NO_SECRETS', explanation, { file: local.file })
    }
    // Sealing the same value again would still change its file in git.
    const changed = new Map(overrides.filter(([name, value]) => !holdsValue(vault, name, value)))
    return { ...planSet(vault, changed), names: [...changed.keys()] }
  })
  for (const name of names) output.info(`Replaced ${name} in the ${place.environment} vault.`)
  if (names.length === 0) output.info(`The ${place.environment} vault has the local values already.`)
  return EXIT.done
}
