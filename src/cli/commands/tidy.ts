import { runTidy } from '../../builder/tidy/run'
import { someOf } from '../../findings/finding'
import { isBareRoot } from '../../project/nothing-found'
import { readProject } from '../../project/project'
import type { Invocation } from '../command'

export async function run({ root, env, flag, output }: Invocation): Promise<void> {
  const dryRun = flag('dry-run')
  const workspaces = flag('workspaces') || isBareRoot(readProject(root))
  for (const outcome of await runTidy(root, { env, dryRun, workspaces })) {
    const { file } = outcome
    if (outcome.status === 'skipped') output.info(`Skipping the "${file}" file: ${outcome.reason}.`)
    else if (outcome.status === 'unchanged') output.info(`The "${file}" file is tidy.`)
    else {
      const { example, dropped, extra, keptIn } = outcome
      output.info(['bold', `${dryRun ? 'Would tidy' : 'Tidying'} the "${file}" file`])
      output.info(`  It gets the order and comments of ${example}, and keeps your values and your own comments.`)
      if (dropped.length > 0)
        output.info('  ', ['red', '-'], ` ${dropped.join(', ')}`, [
          'dim',
          ' (dropped by the example; kept in .params/removed.json)',
        ])
      if (extra.length > 0) output.info(`  These stay, though the example lacks them: ${someOf(extra)}.`)
      if (keptIn) output.info(`  The old file is kept as ${keptIn}.`)
    }
  }
}
