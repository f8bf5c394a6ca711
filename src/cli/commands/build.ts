import { reportIfInStep } from '../../builder/in-step'
import { runBuild } from '../../builder/run'
import { isError } from '../../findings/finding'
import { installGitHooks } from '../../init/git-hooks/plan'
import { fromProject } from '../../project/find'
import { readManifest, writtenSetting } from '../../project/manifest'
import { path } from '../../system/node'
import { hookHost, isInstall, isPacking, paramsCommand } from '../../tools/package-managers/running'
import { EXIT, type Invocation, UsageError } from '../command'
import type { Output } from '../output'
import { printAtTerminal } from '../prompts/aside'
import { personAtTerminal } from '../prompts/person'
import { hasSomethingToSay, printReport, shellWord } from '../report'

export async function run(invocation: Invocation): Promise<number> {
  const { cwd, root, env, operands, flag, value, output } = invocation
  if (flag('reask') !== operands.length > 0) {
    throw new UsageError(flag('reask') ? '--reask needs at least one NAME.' : 'Names are only for --reask.')
  }
  const silencer = ['no-interaction', 'dry-run', 'json'].find(flag)
  if (flag('reask') && silencer) throw new UsageError(`--reask has to ask, so it does not go with --${silencer}.`)
  // Whoever writes --no-interaction into a hook wants the defaults on every machine.
  const isHook = isInstall(process.env) && !flag('no-interaction')
  // In silence, since release tools read what "npm pack" prints.
  if (isHook && isPacking(process.env)) return EXIT.done

  const [done, command] = [value('mark-done'), commandToType(invocation)]
  const isPlain = env === undefined && done === undefined && !['reask', 'dry-run', 'workspaces'].some(flag)
  const inStep = isPlain ? reportIfInStep(root, process.env, isHook) : undefined
  const report =
    inStep ??
    (await runBuild(
      {
        cwd,
        env,
        reask: operands,
        strict: flag('strict'),
        dryRun: flag('dry-run'),
        ifPresent: flag('if-present'),
        workspaces: flag('workspaces'),
        acceptRenames: flag('accept-renames'),
        markDone: done && fromProject(root, cwd, done),
      },
      { isHook, command, person: silencer ? undefined : personAtTerminal(process.env) },
    ))
  if (flag('json')) output.json(report)
  else if (report.files.length === 0)
    output.info(`Nothing to build${process.env.PARAMS_SKIP ? ': PARAMS_SKIP is set' : ''}.`)
  else {
    const print = (to: Output): void => printReport(report, to, command)
    print(output)
    if (hookHost(process.env)?.hidesOutput && hasSomethingToSay(report) && !flag('quiet'))
      await printAtTerminal(process.env, print)
  }
  const hasBuilt = !report.dryRun && report.files.some(({ status }) => status !== 'skipped')
  if (hasBuilt && writtenSetting(readManifest(root), 'git-hooks') === true) {
    const steps = installGitHooks(root, process.env)
    for (const step of flag('json') ? [] : steps) output.info(['green', '+'], ` ${step}`)
  }
  if (report.cancelled) {
    const saved = report.files.some(({ status }) => status === 'created' || status === 'updated')
    output.note(`Cancelled${saved ? '; your answers so far are saved' : ''}. To go on, run: ${command}`)
    return EXIT.cancelled
  }
  return report.findings.some(isError) ? EXIT.failed : EXIT.done
}

/** The command that reaches the same files from the user's own shell, where a hook's PATH is gone. */
function commandToType({ cwd, env, flag, value }: Invocation): string {
  const { INIT_CWD: typedIn } = process.env
  const folder = typedIn === undefined ? value('cwd') : path.relative(typedIn, cwd)
  const options = [
    folder && `--cwd ${shellWord(folder)}`,
    env && `--env ${shellWord(env)}`,
    flag('workspaces') && '--workspaces',
  ]
  return [`${paramsCommand()} build`, ...options.filter(Boolean)].join(' ')
}
