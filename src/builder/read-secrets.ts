// Opens the secrets that `copy-secrets` is to put into one file.

import type { Checkout } from '../checkout/checkout'
import { type Finding, findingAt, findingOf, withinFolder } from '../findings/finding'
import { PathMap } from '../formats/path-map'
import { optionsOf } from '../formats/registry'
import { bindingsOf } from '../project/env-map'
import { isDevelopmentOrTest, soundsDeployed } from '../project/environment-names'
import { nameOf, parametersIn, variableNameOf } from '../project/names'
import { openEach } from '../secrets/every-secret'
import { ifPossible } from '../system/errors'
import { filesGitWouldCommit } from '../system/git-state'
import { path } from '../system/node'
import { NO_SECRETS, type PlanInput, type SecretsToCopy } from './plan/input'

export function readSecretsToCopy(
  checkout: Checkout,
  { settings, dist, local, liveEnvironment }: PlanInput,
): SecretsToCopy {
  const { root } = checkout
  const { file, holdsVariables } = settings
  const vault =
    liveEnvironment === undefined && !soundsDeployed(path.basename(file))
      ? ifPossible(() => checkout.variablesBeside(settings))?.vault
      : undefined
  if (!vault || !isDevelopmentOrTest(vault.place.environment)) return NO_SECRETS

  const bound = new PathMap(
    bindingsOf({ settings, dist: dist.document.root, local: local?.root }).map((each) => [each.path, each.variable]),
  )
  const keys = [
    ...parametersIn(settings, dist.document.root).map((key) => key.path),
    ...(holdsVariables ? Array.from(optionsOf(dist.document), (name) => [name]) : []),
  ].flatMap((key) => {
    const own = nameOf(settings, key)
    const name = [bound.get(key), own, holdsVariables ? own : variableNameOf(own)].find(
      (each) => each && vault.has(each),
    )
    return name === undefined ? [] : { path: key, name }
  })
  if (keys.length === 0) return NO_SECRETS
  const refused = (cause: string, fix: string): Finding => findingAt({ file }, 'NOT_COPIED_FROM_VAULT', cause, fix)
  if (filesGitWouldCommit(root, [file]).length > 0)
    return {
      ...NO_SECRETS,
      findings: [refused('git would commit it, so it gets no secrets from the vault.', 'Have git ignore it.')],
    }

  const { values, errors } = openEach(
    keys.map(({ name }) => name),
    (name) => vault.text(name),
  )
  return {
    keys: keys.map(({ path, name }) => ({ path, text: values.get(name) })),
    findings: errors.map((error) => withinFolder(settings.home)(findingOf(error, 'NOT_COPIED_FROM_VAULT'))),
  }
}
