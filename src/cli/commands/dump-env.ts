import { ignoreInGit } from '../../project/gitignore'
import { ParamsError } from '../../system/errors'
import { withProjectLock } from '../../system/lock'
import { writeFiles } from '../../system/write'
import { readDotenvFiles } from '../../variables/cascade'
import { DUMP_FILE, dumpOf, dumpText } from '../../variables/dump'
import { EXIT, type Invocation } from '../command'

export async function run({ cwd, env, operands: [named], output }: Invocation): Promise<number> {
  const { environment, definitions, documents } = readDotenvFiles(cwd, process.env, named ?? env)
  // Where only the dump was deployed, writing again would empty it.
  if (documents.length === 0)
    throw new ParamsError(
      'NO_DOTENV_FILE',
      `There is no .env file for "${environment}" here, so there is nothing to dump.`,
    )
  const content = dumpText(dumpOf(environment, definitions))
  await withProjectLock(cwd, () =>
    writeFiles(cwd, [...ignoreInGit(cwd, [DUMP_FILE]), { name: DUMP_FILE, content, mode: 0o600 }]),
  )
  output.info(`Wrote ${DUMP_FILE} for "${environment}", from ${documents.map(({ file }) => file).join(', ')}.`)
  return EXIT.done
}
