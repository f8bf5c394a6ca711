// What a build has to say about the environment, the vault and the dump.
import type { Checkout } from '../checkout/checkout'
import { type Finding, findingOf, withinFolder } from '../findings/finding'
import { isDotenv } from '../formats/registry'
import { type FileSettings, hasLayerPerEnvironment, readsVariables } from '../project/file-settings'
import type { Project } from '../project/project'
import { catching, ifPossible } from '../system/errors'
import { path } from '../system/node'
import { environmentFindings, staleDump } from '../variables/environment-findings'
import { hiddenSecrets, missingVaultKey } from '../variables/hidden-secrets'
import type { Variables } from '../variables/variables'

/** `changing` are the files that the build writes. */
export function findingsAboutEnvironment(
  checkout: Checkout,
  project: Project,
  changing: readonly FileSettings[],
): Finding[] {
  const { home } = project
  const variables = ifPossible(() => checkout.variables(home))
  if (!variables) return []
  const layered = changing.filter((settings) => settings.home === home && hasLayerPerEnvironment(settings))
  const stays = `The "${variables.environment}" defaults in ${layered.map(({ file }) => file).join(' and ')} stay until you delete them.`
  const aboutEnvironment = environmentFindings(variables).map((finding) =>
    finding.code === 'ENVIRONMENT_OVERRULED' && layered.length > 0
      ? { ...finding, fix: `${finding.fix} ${stays}` }
      : finding,
  )
  const willChange = changing.some(
    (settings) => isDotenv(settings) && variables.files.isInCascade(path.resolve(checkout.root, settings.file)),
  )
  return [
    ...[...variables.settings.findings, ...aboutEnvironment].map(withinFolder(home)),
    ...ifCascadeIsBuilt(checkout, project, () => [
      ...hiddenSecrets(variables, project),
      ...staleDump(variables.files, willChange),
    ]),
    ...missingKeyFindings(checkout, project),
  ]
}

export function missingKeyFindings(checkout: Checkout, project: Project): Finding[] {
  // A file that is to get copies says so itself.
  return project.files.some(({ copiesSecrets }) => copiesSecrets)
    ? []
    : ifCascadeIsBuilt(checkout, project, missingVaultKey)
}

/** Why no supplier could be looked for, if the file's keys can have one. */
export function unreadableVariables(checkout: Checkout, settings: FileSettings): Finding[] {
  if (!isDotenv(settings) && !readsVariables(settings)) return []
  return catching(
    () => checkout.variablesBeside(settings) && [],
    (error) => [withinFolder(settings.home)(findingOf(error, 'SKIPPED_STEP'))],
  )
}

/** What cannot be read is reported by whatever needs it. */
function ifCascadeIsBuilt(
  checkout: Checkout,
  { home, files }: Project,
  find: (variables: Variables) => Finding[],
): Finding[] {
  if (!files.some((settings) => checkout.isInCascade(settings))) return []
  return ifPossible(() => find(checkout.variables(home)).map(withinFolder(home))) ?? []
}
