import { fromProject } from '../../../project/find'
import { backupKeyFiles, planBackupKeys } from '../../../secrets/write/backup'
import { withProjectLock } from '../../../system/lock'
import { writeFiles } from '../../../system/write'
import { EXIT, type Invocation } from '../../command'

export async function run({ cwd, root, operands: [folder = ''], output }: Invocation): Promise<number> {
  await withProjectLock(root, () => writeFiles(root, planBackupKeys(root, fromProject(root, cwd, folder))))
  const { publicKey, privateKey } = backupKeyFiles(folder)
  output.info(`Made ${publicKey}, for "params secrets export". It may be committed.`)
  output.info(`Made ${privateKey}, for "params secrets import". Keep it offline.`)
  return EXIT.done
}
