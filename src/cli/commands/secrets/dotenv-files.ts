// The commands that take values from a .env file to the vault, or back.
import { shelfFile } from '../../../builder/shelf'
import { howTheAppGetsSecrets } from '../../../manage/secrets/advice'
import { planMoveIn, planRemovalFromFile, readMove } from '../../../manage/secrets/move-in'
import { planDecryptToLocal, planEncryptFromLocal, rememberCopies } from '../../../manage/secrets/overrides'
import { isKnownEnvironment } from '../../../project/environment-names'
import { fromProject } from '../../../project/find'
import { readProject } from '../../../project/project'
import { Vault } from '../../../secrets/vault'
import { changeVault } from '../../../secrets/write/change'
import { trackedFiles } from '../../../system/git-state'
import { environmentOfFile } from '../../../variables/dotenv-files'
import { EXIT, type Invocation } from '../../command'
import { vaultPlace, vaultPlaceInProject } from './arguments'
import { saveLocally, saveToVault, secretCount, warnIfOverridden } from './report'

export async function secretsMoveIn(given: Invocation): Promise<number> {
  const { cwd, root, operands, flag, output } = given
  const [typed = '', ...names] = operands
  const file = fromProject(root, cwd, typed)
  const ending = environmentOfFile(file) ?? ''
  const envOfFile = isKnownEnvironment(ending) ? ending : undefined
  const invocation = { ...given, env: given.env ?? envOfFile }
  const place = vaultPlace(invocation)
  const project = readProject(root)
  const move = readMove(project, invocation.env, file, names)
  const { values, staying } = await saveToVault(place, output, (vault) => planMoveIn(vault, move, flag('force')))
  // A second write, since a value may leave its file only once it has been read back from the vault.
  const { moved, shelved } = await changeVault(place, (vault) => planRemovalFromFile(vault, move, values))

  for (const line of staying) output.warn(line)
  if (move.entries.length === 0) output.info(`Found no secret in ${file}. To move a value all the same, name it.`)
  if (moved.length > 0) {
    output.info(`Moved ${moved.join(', ')} from ${file} to the ${place.environment} vault.`)
    output.info(howTheAppGetsSecrets(project, place.environment))
    output.info(
      `Commit ${place.secretsDir}. Whoever runs the app in ${place.environment} needs access to that vault${envOfFile ? '' : '; other environments do not get these values'}.`,
    )
    if (trackedFiles(root, [file]).length > 0)
      output.warn(`git's history of ${file} may still have the values. Change them.`)
  }
  if (shelved.length > 0)
    output.info(
      `${shelved.join(', ')} could not be read back with the same value, so the original line is kept in ${shelfFile('.')}.`,
    )
  for (const name of moved) warnIfOverridden(name, invocation)
  return names.length > 0 && staying.length > 0 ? EXIT.failed : EXIT.done
}

export async function secretsDecryptToLocal(invocation: Invocation): Promise<void> {
  const { flag, output } = invocation
  const place = vaultPlaceInProject(invocation)
  const { file, values, kept } = await saveLocally(place, invocation, (overrides, vault) =>
    planDecryptToLocal(overrides, vault, flag('force')),
  )
  if (values.size + kept.length === 0) output.warn(`The ${place.environment} vault has no secrets.`)
  else output.info(`Decrypted ${secretCount(values.size)} to ${file}.`)
  if (kept.length > 0) output.warn(`Kept the local value of ${kept.join(', ')}. To replace it, add --force.`)
}

export async function secretsEncryptFromLocal(invocation: Invocation): Promise<void> {
  const { env, flag, output } = invocation
  const place = vaultPlace(invocation)
  const { names, newer, maybeNewer } = await saveToVault(place, output, (vault) =>
    planEncryptFromLocal(vault, env, flag('force')),
  )
  rememberCopies(new Vault(place), names)
  for (const name of names) output.info(`Replaced ${name} in the ${place.environment} vault.`)
  if (names.length + newer.length === 0) output.info(`The ${place.environment} vault has the local values already.`)
  if (newer.length > 0)
    output.warn(
      `Kept the vault's ${newer.join(', ')}, which changed after the local copy was made. To replace it all the same, add --force.`,
    )
  if (maybeNewer.length > 0)
    output.warn(
      `The vault's ${maybeNewer.join(', ')} was newer than the local file. Check that you meant to replace it.`,
    )
}
