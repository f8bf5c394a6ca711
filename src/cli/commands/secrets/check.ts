import { exposureOf } from '../../../check/exposure/exposure'
import { rate } from '../../../findings/finding'
import { readProject } from '../../../project/project'
import { oncePerFile, unlistedFiles, unopenedSecrets } from '../../../secrets/every-secret'
import { keyringFile, readKeyring, readPublicKey } from '../../../secrets/keys'
import { checkGrants } from '../../../secrets/members/members'
import { Vault } from '../../../secrets/vault'
import { planSet } from '../../../secrets/write/change'
import { hiddenSecrets } from '../../../variables/hidden-secrets'
import { Variables } from '../../../variables/variables'
import { EXIT, type Invocation } from '../../command'
import { openSession } from '../../prompts/session'
import { refuseWrongFolder, secretCount, vaultPlace } from './common'
import { missingSecrets } from './needs'
import { saveToVault } from './save'
import { doubtsOnGrants } from './team'

export async function run(invocation: Invocation): Promise<number> {
  const { flag, output } = invocation
  refuseWrongFolder(invocation)
  const place = vaultPlace(invocation)
  const { environment } = place
  const missing = missingSecrets(new Vault(place), invocation.env)
  const answers = new Map<string, Buffer>()
  const isCancelled = missing.size > 0 && !flag('no-interaction') && !(await ask(missing, environment, answers))
  if (answers.size > 0) await saveToVault(place, output, (current) => planSet(current, answers))
  for (const name of answers.keys()) output.info(`Added ${name} to the ${environment} vault.`)
  if (isCancelled) return EXIT.cancelled

  const vault = new Vault(place)
  const problems = oncePerFile(unopenedSecrets(vault).values())
  const errors = [
    ...[...missing]
      .filter(([name]) => !vault.has(name))
      .map(([name, reason]) => `${name} is missing: ${reason}. Run "params secrets set ${name} --env ${environment}".`),
    // The private key is often kept from CI on purpose.
    ...problems.filter(({ code }) => code !== 'NO_DECRYPTION_KEY').map(({ message }) => message),
    ...faultsOfFolder(vault),
  ]
  for (const error of errors) output.error(error)
  for (const line of doubtsOnGrants(vault)) output.warn(line)
  const project = readProject(place.root)
  output.findings(
    rate(hiddenSecrets(new Variables(place.root, project.manifest, { env: invocation.env }), project), 'check'),
  )
  output.findings(rate(await exposureOf(project, 'vaults', process.env), 'check'))
  if (errors.length > 0) return EXIT.failed
  const publicKey = readPublicKey(place.root, vault.layout)
  // The keyring may have opened the secrets here, but a server gets only this key.
  if (publicKey && vault.privateKey()?.publicKey.equals(publicKey) === false)
    output.warn(`${vault.keyVariable ?? vault.layout.keyFiles.privateKey} is not the key of this checkout's vault.`)
  const caveat = problems.length > 0 ? ' Without the private key, none was opened.' : ''
  output.info(`The ${environment} vault has ${secretCount(vault.names().length)}, and lacks none.${caveat}`)
  return EXIT.done
}

/** Fills `answers`. False if the person cancels; true also where nobody can be asked. */
async function ask(missing: Map<string, string>, environment: string, answers: Map<string, Buffer>): Promise<boolean> {
  const session = await openSession(process.env)
  if (!session) return true
  try {
    session.print(
      ['yellow', `The ${environment} vault lacks ${secretCount(missing.size)}.`],
      ['dim', '  (Enter skips one; Ctrl-C saves and stops)'],
    )
    for (const [name, reason] of missing) {
      const answer = await session.text(`${name} (${reason})`, true)
      if (answer === undefined) return false
      if (answer !== '') answers.set(name, Buffer.from(answer))
    }
    return true
  } finally {
    session.close()
  }
}

function faultsOfFolder(vault: Vault): string[] {
  const { layout, place } = vault
  const faults = unlistedFiles(vault).map(
    (file) =>
      `${file}: the vault's list lacks this secret, so it is not loaded. Add its name there, or delete the file.`,
  )
  const hasTwoKeys = checkGrants(place, layout).some(({ grant, fault }) => !fault && (grant?.keys.length ?? 0) > 1)
  if (!hasTwoKeys && !readKeyring(place.root, layout).rotating) return faults
  const fix = `Run "params secrets generate-keys --rotate --env ${place.environment}" again.`
  return [...faults, `${keyringFile(layout)}: a rotation was cut short. ${fix}`]
}
