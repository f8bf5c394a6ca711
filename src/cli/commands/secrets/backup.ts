import { bytesFor } from '../../../formats/text/text-file'
import { spellingsOf } from '../../../project/environment-names'
import { fromProject } from '../../../project/find'
import { requireSecrets } from '../../../secrets/errors'
import {
  backupKeyFiles,
  backupText,
  type GivenFile,
  openBackup,
  planBackupKeys,
  planImport,
  refuseExisting,
} from '../../../secrets/write/backup'
import { changeVault } from '../../../secrets/write/change'
import { ParamsError } from '../../../system/errors'
import { withProjectLock } from '../../../system/lock'
import { MAX_FILE_BYTES } from '../../../system/read'
import { readInput } from '../../../system/read-bytes'
import { writeFiles } from '../../../system/write'
import { type Invocation, UsageError } from '../../command'
import { vaultPlace } from './arguments'
import { saveToVault, secretCount } from './report'

export async function secretsGenerateBackupKeys({ cwd, root, operands, output }: Invocation): Promise<void> {
  const [folder = ''] = operands
  await withProjectLock(root, () => writeFiles(root, planBackupKeys(root, fromProject(root, cwd, folder))))
  const { publicKey, privateKey } = backupKeyFiles(folder)
  output.info(`Made ${publicKey}, for "params secrets export". It may be committed.`)
  output.info(`Made ${privateKey}, for "params secrets import". Keep it offline.`)
}

export async function secretsExport(invocation: Invocation): Promise<void> {
  const { cwd, root, operands, value, output } = invocation
  const out = value('out')
  const key = await givenFile(cwd, operands[0], 'PUBLIC_KEY_FILE')
  // Under the lock also when printing, so that the backup is of one moment.
  const { content, vault } = await changeVault(vaultPlace(invocation), (current) => {
    requireSecrets(current)
    if (out) refuseExisting(cwd, out)
    const content = bytesFor(out ?? 'the backup', backupText(current, key, new Date())).bytes
    return { content, writes: out ? [{ name: fromProject(root, cwd, out), content }] : [] }
  })
  if (out) output.info(`Wrote ${secretCount(vault.names().length)} of the ${vault.place.environment} vault to ${out}.`)
  else output.raw(content)
}

export async function secretsImport(invocation: Invocation): Promise<void> {
  const { cwd, env, operands, flag, output } = invocation
  if (operands.every((operand) => operand === '-')) throw new UsageError('Only one file can be standard input.')
  const place = vaultPlace(invocation)
  const source = await givenFile(cwd, operands[0], 'BACKUP_FILE')
  const backup = openBackup(source, await givenFile(cwd, operands[1], 'PRIVATE_KEY_FILE'))
  // More people have the key of dev than that of prod.
  if (env === undefined && !spellingsOf(place.environment).includes(backup.environment)) {
    const explanation = `this is a backup of "${backup.environment}", not of "${place.environment}". Name the vault to fill with --env.`
    throw new ParamsError('OTHER_ENVIRONMENT', explanation, { file: source.file })
  }
  const { count, kept } = await saveToVault(place, output, (vault) => planImport(vault, backup, flag('force')))
  output.info(`Imported ${count} of ${secretCount(backup.values.size)} into the ${place.environment} vault.`)
  if (kept.length > 0) output.warn(`Kept the vault's own ${kept.join(', ')}. To take the backup's, add --force.`)
}

/** Until it proves to be a file, errors call it by its word in the help: it may be a key typed in place of a path. */
async function givenFile(root: string, name: string | undefined, word: string): Promise<GivenFile> {
  const bytes = await readInput(root, name ?? '', word, MAX_FILE_BYTES)
  return { file: name && name !== '-' ? name : 'standard input', bytes }
}
