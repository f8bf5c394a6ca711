import { holdsValue } from '../../../secrets/every-secret'
import { inNaturalOrder } from '../../../secrets/names'
import { Vault } from '../../../secrets/vault'
import { planSet } from '../../../secrets/write/change'
import { ParamsError } from '../../../system/errors'
import { LocalSecrets } from '../../../variables/local-secrets'
import { EXIT, type Invocation } from '../../command'
import { requireSecrets, vaultPlace } from './common'
import { hasChangedSince, rememberCopies } from './copies'
import { saveToVault } from './save'

export async function run(invocation: Invocation): Promise<number> {
  const { flag, output } = invocation
  const place = vaultPlace(invocation)
  const { names, stale, doubtful } = await saveToVault(place, output, (vault) => {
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
    const differing = overrides.filter(([name, value]) => !holdsValue(vault, name, value))
    const where = (verdict: string): string[] =>
      differing.flatMap(([name]) =>
        !flag('force') && hasChangedSince(vault, name, local.file) === verdict ? name : [],
      )
    const [stale, doubtful] = [where('yes'), where('maybe')]
    const changed = new Map(differing.filter(([name]) => !stale.includes(name)))
    return { ...planSet(vault, changed), names: [...changed.keys()], stale, doubtful }
  })
  rememberCopies(new Vault(place), names)
  for (const name of names) output.info(`Replaced ${name} in the ${place.environment} vault.`)
  if (names.length + stale.length === 0) output.info(`The ${place.environment} vault has the local values already.`)
  if (stale.length > 0)
    output.warn(
      `Kept the vault's ${stale.join(', ')}, which changed after the local copy was made. To replace it all the same, add --force.`,
    )
  if (doubtful.length > 0)
    output.warn(`The vault's ${doubtful.join(', ')} was newer than the local file. Check that you meant to replace it.`)
  return EXIT.done
}
