import { spellingsOf } from '../../../project/environment-names'
import { holdsGenerations } from '../../../secrets/every-secret'
import { openBackup } from '../../../secrets/write/backup'
import { planWhole } from '../../../secrets/write/change'
import { ParamsError } from '../../../system/errors'
import { EXIT, type Invocation, UsageError } from '../../command'
import { givenFile, secretCount, vaultPlace } from './common'
import { saveToVault } from './save'

export async function run(invocation: Invocation): Promise<number> {
  const { cwd, env, operands, flag, output } = invocation
  if (operands.every((operand) => operand === '-')) throw new UsageError('Only one file can be standard input.')
  const place = vaultPlace(invocation)
  const source = await givenFile(cwd, operands[0], 'BACKUP_FILE')
  const { environment, values } = openBackup(source, await givenFile(cwd, operands[1], 'PRIVATE_KEY_FILE'))
  // More people have the key of dev than that of prod.
  if (env === undefined && !spellingsOf(place.environment).includes(environment)) {
    const explanation = `this is a backup of "${environment}", not of "${place.environment}". Name the vault to fill with --env.`
    throw new ParamsError('OTHER_ENVIRONMENT', explanation, { file: source.file })
  }
  const { count, kept } = await saveToVault(place, output, (vault) => {
    const differing = [...values].filter(([name, generations]) => !holdsGenerations(vault, name, generations))
    const taken = new Map(differing.filter(([name]) => flag('force') || !vault.has(name)))
    const kept = differing.map(([name]) => name).filter((name) => !taken.has(name))
    return { ...planWhole(vault, taken), count: taken.size, kept }
  })
  output.info(`Imported ${count} of ${secretCount(values.size)} into the ${place.environment} vault.`)
  if (kept.length > 0) output.warn(`Kept the vault's own ${kept.join(', ')}. To take the backup's, add --force.`)
  return EXIT.done
}
