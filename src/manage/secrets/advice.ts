// Advice on how a secret reaches the app. An app may never see the vault, and nothing else would tell its maintainer.

import { Checkout } from '../../checkout/checkout'
import { formatOf } from '../../formats/registry'
import type { LoadOptions } from '../../loader/api'
import { variableUsers } from '../../loader/listing'
import { openResolver } from '../../loader/resolver'
import { mergeDists } from '../../project/dist-files'
import { isDevelopmentOrTest } from '../../project/environment-names'
import { servesMembers } from '../../project/install-script'
import { nameOf, parametersIn, variableNameOf } from '../../project/names'
import { type Project, readProject } from '../../project/project'
import { namesElsewhere } from '../../secrets/every-secret'
import type { VaultPlace } from '../../secrets/layouts/layout'
import type { Vault } from '../../secrets/vault'
import { bindingsOf } from '../../sync/env-map'
import { ifPossible } from '../../system/errors'
import { gitLine } from '../../system/git'
import { repositoryOf } from '../../system/git-folder'
import { path } from '../../system/node'
import { committedDefaults } from '../../variables/committed-defaults'
import { variablesOf } from './choose-vault'

/** `vault` is as it was before the secret was set. */
export function adviceOnNewSecret(
  vault: Vault,
  env: string | undefined,
  name: string,
): { advice: string | undefined; isCopied: boolean } {
  const { root, environment, processEnv } = vault.place
  const project = readProject(root)
  const isCopied = isDevelopmentOrTest(environment) && project.files.some(({ copiesSecrets }) => copiesSecrets)
  if (isCopied) return { advice: howTheAppGetsSecrets(project, environment), isCopied }
  const forParameter = ifPossible(() => howAParameterGetsSecret(new Checkout(root, { processEnv, env }), project, name))
  if (forParameter || vault.names().length > 0 || loadsThroughUs(project)) return { advice: forParameter, isCopied }
  return { advice: howTheAppGetsSecrets(project, environment), isCopied }
}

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
function loadsThroughUs({ root, manifest }: Project): boolean {
  if (/\bparams run\b|parameter-handler\/register/.test(JSON.stringify(manifest.scripts ?? ''))) return true
  const sources = ['*.js', '*.[cm][jt]s', '*.ts', '*.[jt]sx']
  const search = ['grep', '--untracked', '-lIE', `["']parameter-handler(/register)?["']`, '--', ...sources]
  return repositoryOf(root) !== undefined && gitLine(root, search) !== undefined
}

/** A secret is a variable, so a parameter of the same name does not get it by that alone. */
function howAParameterGetsSecret(checkout: Checkout, { files }: Project, name: string): string | undefined {
  const hints = files
    .filter((settings) => formatOf(settings).variableOf([name]) === undefined)
    .flatMap((settings) => {
      const dists = checkout.layers(settings)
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

/** The place whose value the app gets in place of the secret, in words. */
export function placeThatWins(root: string, env: string | undefined, name: string): string | undefined {
  const winner = ifPossible(() => variablesOf(root, env).sourcesOf(name)[0])
  return winner?.kind === 'vault' ? undefined : winner?.words
}

/** The parameters, files and other vaults that have the name, in words. */
export function placesWithName(name: string, place: VaultPlace, options: LoadOptions): string[] {
  const inVaults = ifPossible(() => namesElsewhere(place).get(name)) ?? []
  const inFiles = ifPossible(() => {
    const resolver = openResolver(options)
    const users = [...(variableUsers(resolver).get(name)?.names ?? [])]
    const { variables, project } = resolver.merged
    const dists = committedDefaults(variables, project).filter(({ root }) => root.entries.has(name))
    return [
      ...users.map((each) => `the parameter ${each}`),
      ...dists.map(({ file }) => path.basename(file)),
      ...variables.placesOf(name),
    ]
  })
  return [...(inFiles ?? []), ...inVaults.map((environment) => `the ${environment} vault`)]
}
