import { someOf } from '../../../findings/suggest'
import { variableUsers } from '../../../loader/listing'
import { openResolver } from '../../../loader/open-resolver'
import { namesElsewhere } from '../../../secrets/every-secret'
import { isValidName, NAME_RULE } from '../../../secrets/names'
import type { VaultPlace } from '../../../secrets/vault'
import { planRename } from '../../../secrets/write/change'
import { attempt, ParamsError } from '../../../system/errors'
import { path } from '../../../system/node'
import { committedDefaults } from '../../../variables/committed-defaults'
import { EXIT, type Invocation, UsageError } from '../../command'
import { nameOperand, noSuchSecret, vaultPlace, warnIfOverridden } from './common'
import { saveToVault } from './save'

export async function run(invocation: Invocation): Promise<number> {
  const { operands, output } = invocation
  const [name, newName = ''] = [nameOperand(invocation), operands[1]]
  if (!isValidName(newName)) throw new UsageError(NAME_RULE)
  const place = vaultPlace(invocation)
  await saveToVault(place, output, (vault) => {
    if (!vault.has(name)) throw noSuchSecret(vault, name)
    const explanation = `The ${place.environment} vault has a secret ${newName} already. Remove it first, or choose another name.`
    if (vault.has(newName)) throw new ParamsError('SECRET_EXISTS', explanation)
    return planRename(vault, name, newName)
  })
  output.info(`Renamed ${name} to ${newName} in the ${place.environment} vault.`)
  const left = placesOf(name, place, invocation)
  if (left.length > 0) output.warn(`The name ${name} is still in ${someOf(left)}.`)
  warnIfOverridden(newName, invocation)
  return EXIT.done
}

function placesOf(name: string, place: VaultPlace, { cwd, env }: Invocation): string[] {
  const inVaults = attempt(() => (namesElsewhere(place).get(name) ?? []).map((each) => `the ${each} vault`))
  const inFiles = attempt(() => {
    const resolver = openResolver({ cwd, env })
    const users = [...(variableUsers(resolver).get(name)?.names ?? [])]
    const { variables, project } = resolver.merged
    const dists = committedDefaults(variables, project).filter(({ root }) => root.entries.has(name))
    return [
      ...users.map((each) => `the parameter ${each}`),
      ...dists.map(({ file }) => path.basename(file)),
      ...variables.placesOf(name),
    ]
  })
  return [inFiles, inVaults].flatMap((found) => (found instanceof ParamsError ? [] : found))
}
