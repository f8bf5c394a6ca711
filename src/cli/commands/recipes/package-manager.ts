import { MASK } from '../../../guesses/secrecy/mask'
import { maskCredentials } from '../../../guesses/secrecy/shapes'
import type { Project } from '../../../project/project'
import { memberFolders } from '../../../project/workspaces'
import { runPackageManager } from '../../../system/package-manager'
import { installerOf, packageCommand } from '../../../tools/package-managers/installer'
import type { Invocation } from '../../command'
import { shellWord } from '../../report'

/** Returns false if the person cancels. */
export async function managePackages(
  { cwd, flag, output }: Invocation,
  project: Project,
  action: 'add' | 'remove',
  specs: readonly string[],
): Promise<boolean> {
  const command = packageCommand(installerOf(project.root, process.env.npm_config_user_agent), action, specs, {
    dev: flag('dev'),
    isWorkspaceRoot: memberFolders(project) !== undefined,
  })
  const shown = maskCredentials(command.map(shellWord).join(' '), MASK)
  if (flag('dry-run')) {
    output.line('Would run ', ['cyan', shown])
    return true
  }
  output.info('Running ', ['cyan', shown])
  // It finds the project as we did, and a path among the specs starts from where it was typed.
  return runPackageManager(command, cwd)
}
