import { planInit } from '../../builder/init/plan'
import { fromProject } from '../../project/find'
import { filesGitWouldCommit } from '../../system/git'
import { withProjectLock } from '../../system/lock'
import { writeFiles } from '../../system/write'
import { EXIT, type Invocation } from '../command'

export async function run({ cwd, root, operands: [typed], output }: Invocation): Promise<number> {
  const file = typed && fromProject(root, cwd, typed)
  const { steps, findings, localFiles } = await withProjectLock(root, () => {
    const plan = planInit(root, file)
    writeFiles(root, plan.writes)
    return plan
  })
  for (const step of steps) output.info(['green', '+'], ` ${step}`)
  output.info(
    steps.length === 0
      ? 'Everything is set up already.'
      : 'Next: look over the dist file, then run "params build" or install again.',
  )
  output.findings(findings)
  for (const tracked of await filesGitWouldCommit(root, localFiles)) {
    output.warn(
      `git still sees ${tracked}. If it is tracked, stop that with "git rm --cached", and change any password that was committed.`,
    )
  }
  return EXIT.done
}
