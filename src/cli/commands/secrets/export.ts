import { bytesFor } from '../../../formats/text/text-file'
import { fromProject } from '../../../project/find'
import { backupText, refuseExisting } from '../../../secrets/write/backup'
import { changeVault } from '../../../secrets/write/change'
import { EXIT, type Invocation } from '../../command'
import { givenFile, requireSecrets, secretCount, vaultPlace } from './common'

export async function run(invocation: Invocation): Promise<number> {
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
  return EXIT.done
}
