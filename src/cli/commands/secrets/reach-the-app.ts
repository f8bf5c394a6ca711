// Advice on how a secret reaches the app. An app may never see the vault, and nothing else would tell its maintainer.

import { parseDocument } from '../../../formats/registry'
import { readText } from '../../../formats/text/text-file'
import { findDistFiles, mergeDists } from '../../../project/dist-files'
import { bindingsOf } from '../../../project/env-map'
import { isDevelopmentOrTest } from '../../../project/environment-names'
import { servesMembers } from '../../../project/hook'
import { nameOf, parametersIn, variableNameOf } from '../../../project/names'
import type { Project } from '../../../project/project'
import { gitLine, repositoryOf } from '../../../system/git'

export function howTheAppGetsSecrets({ files, configured, manifest }: Project, environment: string): string {
  if (!configured && servesMembers(manifest))
    return "This vault is the monorepo root's, and its packages do not read it. For the vault of one of them, add --cwd FOLDER."
  const throughUs = 'start it with "params run", or import "parameter-handler/register" in place of dotenv'
  if (!isDevelopmentOrTest(environment) || files.length === 0) return `To get the secrets into your app, ${throughUs}.`
  const copying = files.find(({ copiesSecrets }) => copiesSecrets)
  if (copying)
    return `The next "params build" copies the secrets that the example lists into ${copying.file}, unless you have a value of your own there.`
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

/** A secret is a variable, so a parameter of the same name does not get it by that alone. */
export function howAParameterGetsSecret({ root, files }: Project, name: string): string | undefined {
  const hints = files
    .filter(({ holdsVariables }) => !holdsVariables)
    .flatMap((settings) => {
      const dists = findDistFiles(root, settings, () => 'dev').present.map((file) =>
        parseDocument(settings.format, readText(root, file)?.text ?? '', file),
      )
      const dist = mergeDists(settings, dists)
      const isRead =
        dists.some(({ text }) => text.includes(`${name})%`)) ||
        bindingsOf({ settings, dist, local: undefined }).some(({ variable }) => variable === name)
      const namesake = parametersIn(settings, dist)
        .map(({ path }) => nameOf(settings, path))
        .find((each) => variableNameOf(each) === variableNameOf(name))
      return isRead || namesake === undefined
        ? []
        : `The parameter ${namesake} does not read this secret yet. Add "env-map": { "${namesake}": "${name}" } to the entry of ${settings.file} in package.json.`
    })
  return hints[0]
}
