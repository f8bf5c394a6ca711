import type { Finding } from '../../findings/finding'
import { ignoreInGit } from '../../project/gitignore'
import { readManifest } from '../../project/manifest'
import { variableIn } from '../../project/process-env'
import { readProject } from '../../project/project'
import { ifPossible, ParamsError } from '../../system/errors'
import { withProjectLock } from '../../system/lock'
import { writeFiles } from '../../system/write'
import { readWithoutDump } from '../../variables/cascade'
import { liveSampleVariables } from '../../variables/committed-defaults'
import { DotenvFiles } from '../../variables/dotenv-files'
import { DUMP_FILE, dumpOf, dumpText } from '../../variables/dump'
import { environmentFindings } from '../../variables/environment-findings'
import { Variables } from '../../variables/variables'
import type { Invocation } from '../command'

export async function run({ root, env, operands: [named], output }: Invocation): Promise<void> {
  const files = new DotenvFiles(root, readManifest(root))
  const cascade = readWithoutDump(files, (name) => variableIn(process.env, name), named ?? env)
  const { definitions, documents } = cascade
  const { name: environment } = cascade.environment
  const warnOf = (find: () => Finding[]): void => output.report(ifPossible(find) ?? [], 'start')
  warnOf(() => environmentFindings(new Variables(root, files.manifest, { env: named ?? env })))
  // Where only the dump was deployed, writing again would empty it.
  if (documents.length === 0)
    throw new ParamsError(
      'NO_DOTENV_FILE',
      `There is no .env file for "${environment}" in ${root}, so there is nothing to dump.`,
    )
  const content = dumpText(dumpOf(environment, definitions))
  await withProjectLock(root, () =>
    writeFiles(root, [...ignoreInGit(root, [DUMP_FILE]), { name: DUMP_FILE, content, mode: 0o600 }]),
  )
  output.info(`Wrote ${DUMP_FILE} for "${environment}", from ${documents.map(({ file }) => file).join(', ')}.`)
  warnOf(() => liveSampleVariables(new Variables(root, files.manifest, { env: environment }), readProject(root)))
}
