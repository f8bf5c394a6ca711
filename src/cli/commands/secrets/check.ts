import { exposureOf } from '../../../check/exposure/exposure'
import { variablesOf } from '../../../manage/secrets/choose-vault'
import { missingSecrets } from '../../../manage/secrets/missing'
import { readProject } from '../../../project/project'
import { faultOfGivenKey, faultsOfFolder, faultsOfGrants, faultsOfSecrets } from '../../../secrets/faults'
import { Vault } from '../../../secrets/vault'
import { planSet } from '../../../secrets/write/change'
import { hiddenSecrets } from '../../../variables/hidden-secrets'
import { EXIT, type Invocation } from '../../command'
import { type PromptSession, withSession } from '../../prompts/session'
import { vaultPlaceInProject } from './arguments'
import { saveToVault, secretCount } from './report'

export async function secretsCheck(invocation: Invocation): Promise<number> {
  const { root, env, flag, output } = invocation
  const place = vaultPlaceInProject(invocation)
  const { environment } = place
  const missing = missingSecrets(new Vault(place), env)
  const answers = new Map<string, Buffer>()
  /** Returns whether the person cancels. */
  const ask = async (session: PromptSession): Promise<boolean> => {
    session.print(
      ['yellow', `The ${environment} vault lacks ${secretCount(missing.size)}.`],
      ['dim', '  (Enter skips one; Ctrl-C saves and stops)'],
    )
    for (const [name, reason] of missing) {
      const answer = await session.text(`${name} (${reason})`, true)
      if (answer === undefined) return true
      if (answer !== '') answers.set(name, Buffer.from(answer))
    }
    return false
  }
  const isCancelled = missing.size > 0 && !flag('no-interaction') && (await withSession(ask))
  if (answers.size > 0) await saveToVault(place, output, (current) => planSet(current, answers))
  for (const name of answers.keys()) output.info(`Added ${name} to the ${environment} vault.`)
  if (isCancelled) return EXIT.cancelled

  const vault = new Vault(place)
  const { faults, lacksKey } = faultsOfSecrets(vault)
  const errors = [
    ...[...missing]
      .filter(([name]) => !vault.has(name))
      .map(([name, reason]) => `${name} is missing: ${reason}. Run "params secrets set ${name} --env ${environment}".`),
    ...faults,
    ...faultsOfFolder(vault),
  ]
  for (const error of errors) output.error(error)
  for (const fault of faultsOfGrants(vault)) output.warn(fault)
  const project = readProject(root)
  output.report(hiddenSecrets(variablesOf(root, env), project), 'check')
  output.report(await exposureOf(project, 'vaults', process.env), 'check')
  if (errors.length > 0) return EXIT.failed
  const faultOfKey = faultOfGivenKey(vault)
  if (faultOfKey) output.warn(faultOfKey)
  const caveat = lacksKey ? ' Without the private key, none was opened.' : ''
  output.info(`The ${environment} vault has ${secretCount(vault.names().length)}, and lacks none.${caveat}`)
  return EXIT.done
}
