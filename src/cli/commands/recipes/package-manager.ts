import { maskCredentials } from '../../../formats/masking'
import { packageCommand, packageManagerOf } from '../../../recipes/package-manager'
import type { Site } from '../../../recipes/site'
import { runPackageManager } from '../../../system/package-manager'
import type { Invocation } from '../../command'
import { isTerminal } from '../../output'
import { shellWord } from '../../report'

export async function managePackages(
  { flag, output }: Invocation,
  { root }: Site,
  action: 'add' | 'remove',
  specs: readonly string[],
): Promise<void> {
  const command = packageCommand(packageManagerOf(root, process.env.npm_config_user_agent), action, specs, flag('dev'))
  const shown = maskCredentials(command.map(shellWord).join(' '))
  if (flag('dry-run')) return output.line('Would run ', ['cyan', shown])
  output.info('Running ', ['cyan', shown])
  await runPackageManager(command, root, isTerminal(0))
}
