import { exposureOf } from '../../check/exposure/exposure'
import { privateKeysOf } from '../../check/exposure/private-files'
import { type Finding, someOf } from '../../findings/finding'
import { developerCheckout } from '../../init/changes'
import { outlookOfFreshClone } from '../../init/outlook'
import { type InitPlan, planInit } from '../../init/plan'
import { planUndo } from '../../init/undo'
import { fromProject } from '../../project/find'
import { readProject } from '../../project/project'
import { withMembers } from '../../project/workspaces'
import { catching } from '../../system/errors'
import { filesGitWouldCommit } from '../../system/git-state'
import { withProjectLock } from '../../system/lock'
import { exists } from '../../system/read'
import { writeFiles } from '../../system/write'
import { paramsCommand } from '../../tools/package-managers/running'
import { viteFindings } from '../../tools/vite'
import { type Invocation, UsageError } from '../command'
import { askMaintainer, type InitAnswers } from '../prompts/init-questions'
import { shellWord } from '../report'

export async function run(invocation: Invocation): Promise<void> {
  const { cwd, root, operands, flag, value, output } = invocation
  if (flag('undo')) return undo(invocation)
  const [file, distFile] = [operands[0], value('dist-file')].map((typed) => typed && fromProject(root, cwd, typed))
  if (distFile && !file)
    throw new UsageError('--dist-file needs the local FILE too, as in "params init .env --dist-file env.sample".')
  const planWith = ({ gitHooks, ...answers }: InitAnswers): InitPlan =>
    planInit(root, { file, distFile, ...answers, gitHooks: gitHooks || flag('git-hooks') })
  const answers = flag('no-interaction') ? {} : await askMaintainer(root, planWith)
  const plan = await withProjectLock(root, () => {
    const planned = planWith(answers)
    writeFiles(root, planned.writes)
    return planned
  })

  for (const step of plan.steps) output.info(['green', '+'], ` ${step}`)
  output.report(plan.findings, 'build')
  for (const { local, examples } of plan.unsettled) {
    const [taken, ...others] = examples
    const command = `params init ${shellWord(local)} --dist-file ${shellWord(others[0] ?? '')}`
    output.warn(`${local} is built from ${taken}, but could be from ${others.join(' or ')}. For that, run: ${command}`)
  }
  const localFiles = [...plan.files, ...plan.textFiles].map((settings) => settings.file)
  for (const tracked of filesGitWouldCommit(root, localFiles)) {
    output.warn(
      `git still sees ${tracked}. If it is tracked, stop that with "git rm --cached", and change any password that was committed.`,
    )
  }
  output.report(await vaultAndViteFindings(root), 'build')
  if (plan.steps.length === 0) output.info('Everything is set up already.')
  else printOutlook(invocation, plan, answers)
}

async function undo({ root, operands, flag, value, output }: Invocation): Promise<void> {
  if (operands.length > 0 || flag('git-hooks') || value('dist-file') !== undefined)
    throw new UsageError('--undo takes out all that "params init" added, so it takes no FILE and no other option.')
  const { steps, leftToDo } = await withProjectLock(root, () => {
    const plan = planUndo(root)
    writeFiles(root, plan.writes)
    return plan
  })
  for (const step of steps) output.info(['red', '-'], ` ${step}`)
  output.info(
    steps.length > 0
      ? 'Your local files, the examples and their rules in .gitignore stay as they are.'
      : 'There is nothing of "params init" to take out.',
  )
  output.info()
  output.info('Left to do:')
  for (const task of leftToDo) output.info(`  ${task}`)
}

async function vaultAndViteFindings(root: string): Promise<Finding[]> {
  const findings: Finding[] = []
  for (const project of withMembers(readProject(root))) {
    const exposed = await exposureOf(project, 'vaults', process.env)
    const files = (project.configured ? [...project.files, ...project.textFiles] : []).map(({ file }) => file)
    const keys = privateKeysOf(project).filter((file) => exists(root, file))
    findings.push(
      ...exposed.filter(({ code }) => code !== 'SERVED_BY_VITE'),
      ...viteFindings(project, [...files, ...keys]),
    )
  }
  return findings
}

/** It does not repeat what the maintainer has just been asked. */
function printOutlook({ root, output }: Invocation, plan: InitPlan, answers: InitAnswers): void {
  const { files, textFiles, forMembers, hookRuns } = plan
  const areExamples = files.every(({ isExample }) => isExample)
  const trigger = !hookRuns ? 'each build' : areExamples ? "each install on a developer's machine" : 'each install'
  const checkout = developerCheckout(root)
  output.info()
  output.info(`From now on, ${trigger} adds what is missing to:`)
  for (const settings of files) {
    const sources = checkout.distFiles(settings).present.join(' and ')
    const limit = settings.isExample && hookRuns && !areExamples ? " (only on a developer's machine)" : ''
    output.info('  ', ['bold', settings.file], `, from ${sources}${limit}`)
  }
  for (const { file, example } of textFiles)
    output.info('  ', ['bold', file], `, from ${example} (as text: edit it by hand)`)

  const outlook = catching(
    () => outlookOfFreshClone(root, files),
    ({ message }) => output.warn(message),
  )
  if (outlook && files.length > 0 && (answers.asks?.size !== 0 || files.some(({ asksForBlanks }) => !asksForBlanks))) {
    const names = [...new Set(outlook.flatMap(({ asked }) => asked))]
    output.info(
      names.length === 0 ? 'So far, a fresh clone is asked nothing.' : `A fresh clone is asked for ${someOf(names)}.`,
    )
  }
  if (plan.couldAddGitHooks && answers.gitHooks === undefined)
    output.info('For git hooks that do the same after a pull, run: ', ['cyan', `${paramsCommand()} init --git-hooks`])
  const build = `${paramsCommand()} build${forMembers ? ' --workspaces' : ''}`
  output.info('Next: commit these changes. To build your own copy now, run: ', ['cyan', build])
}
