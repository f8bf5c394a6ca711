import { readProjects } from '../../builder/projects'
import { runBuild } from '../../builder/run'
import { Checkout } from '../../checkout/checkout'
import { differsFrom, fileThatHooksMayNotWrite, previousRevisions } from '../../init/git-hooks/when-to-build'
import { servesMembers } from '../../project/install-script'
import { readManifest, writtenSetting } from '../../project/manifest'
import { ParamsError } from '../../system/errors'
import { installerOf } from '../../tools/package-managers/installer'
import { paramsCommand } from '../../tools/package-managers/running'
import { EXIT, type Invocation } from '../command'
import { hasSomethingToSay, printReport } from '../report'

/** Its exit code does not reach git: the hook's line sees to that. */
export async function run({ root, operands: [hook = '', ...args], output }: Invocation): Promise<number> {
  // Otherwise Windows would prefer a git.exe that the branch has brought along.
  process.env.NoDefaultCurrentDirectoryInExePath = '1'
  const manifest = readManifest(root)
  const revisions = writtenSetting(manifest, 'git-hooks') === false ? [] : previousRevisions(root, hook, args)
  if (revisions.length === 0) return EXIT.done
  const options = { cwd: root, workspaces: servesMembers(manifest), ifPresent: true }
  const projects = readProjects(new Checkout(root, { processEnv: process.env }), options)
  if (!revisions.some((revision) => differsFrom(revision, projects, root))) return EXIT.done

  output.command = paramsCommand({}, installerOf(root, undefined).name)
  const command = `${output.command} build${options.workspaces ? ' --workspaces' : ''}`
  const forbidden = fileThatHooksMayNotWrite(root, projects)
  if (forbidden !== undefined) {
    output.warn(`A git hook does not write ${forbidden}. If you trust this revision, run: ${command}`)
    return EXIT.failed
  }
  const report = await runBuild(options, { isHook: true, isGitHook: true, command }).catch((error: unknown) => {
    // Nobody has typed this build, so they would not think of running it again.
    if (error instanceof ParamsError)
      error.message += '\nNo file has been changed, so other new settings are missing too.'
    throw error
  })
  if (hasSomethingToSay(report)) printReport(report, output, command)
  return EXIT.done
}
