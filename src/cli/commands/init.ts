import { planInit } from '../../builder/init/plan'
import { filesGitWouldCommit } from '../../system/git'
import { withProjectLock } from '../../system/lock'
import { writeFiles } from '../../system/write'
import { EXIT, type Invocation } from '../command'

export async function run({ cwd, operands: [file], output }: Invocation): Promise<number> {
  const { steps, findings, localFiles } = await withProjectLock(cwd, () => {
    const plan = planInit(cwd, file)
    writeFiles(cwd, plan.writes)
    return plan
  })
  for (const step of steps) output.info(['green', '+'], ` ${step}`)
  output.info(
    steps.length === 0
      ? 'Everything is set up already.'
      : 'Next: look over the dist file, then run "params build" or install again.',
  )
  output.findings(findings)
  for (const tracked of await filesGitWouldCommit(cwd, localFiles)) {
    output.warn(
      `git still sees ${tracked}. If it is tracked, stop that with "git rm --cached", and change any password that was committed.`,
    )
  }
  return EXIT.done
}
