// An app that reads its .env file by itself never sees the vault, and nothing else would tell its maintainer.

import { isDevelopmentOrTest } from '../../../project/environment-names'
import type { Project } from '../../../project/project'
import { gitLine, repositoryOf } from '../../../system/git'

export function howTheAppGetsSecrets({ files }: Project, environment: string): string {
  const throughUs = 'start it with "params run", or import "parameter-handler/register" in place of dotenv'
  if (!isDevelopmentOrTest(environment) || files.length === 0) return `To get the secrets into your app, ${throughUs}.`
  const copying = files.find(({ copiesSecrets }) => copiesSecrets)
  if (copying) return `The next "params build" copies the secrets that the example lists into ${copying.file}.`
  return `An app that reads ${files[0]?.file} by itself does not see the vault. Add "copy-secrets": true to that file's entry in package.json, and each build copies in the secrets that the example lists. Or ${throughUs}.`
}

/** Whether a script or a source file shows that the app loads its values through us. */
export function loadsThroughUs({ root, manifest }: Project): boolean {
  if (/\bparams run\b|parameter-handler\/register/.test(JSON.stringify(manifest.scripts ?? ''))) return true
  const search = [
    'grep',
    '--untracked',
    '-lIE',
    `["']parameter-handler(/register)?["']`,
    '--',
    '*.js',
    '*.[cm][jt]s',
    '*.ts',
    '*.[jt]sx',
  ]
  return repositoryOf(root) !== undefined && gitLine(root, search) !== undefined
}
