import { type Finding, findingAt, someOf } from '../findings/finding'
import { unexpanded } from '../formats/dotenv/value'
import { isDotenv } from '../formats/registry'
import { textOf } from '../formats/tree'
import { isDevelopmentOrTest, isSameEnvironment } from '../project/environment-names'
import { markOfSecret, memoryOfFile, readMemory } from '../project/memory'
import type { Project } from '../project/project'
import { howToGetKey } from '../secrets/errors'
import { movedCopies } from '../secrets/moved'
import { ifPossible } from '../system/errors'
import { lazily } from '../system/lazily'
import { path } from '../system/node'
import { exists } from '../system/read'
import { isCi } from '../tools/ci'
import { committedDefaults } from './committed-defaults'
import type { Variables } from './variables'

/** Secrets of the vault that lose to a default. An override that someone wrote for their own machine is no finding. */
export function hiddenSecrets(variables: Variables, project: Project): Finding[] {
  const { root, home, files } = project
  const { vault, environment } = variables
  const built = files.filter(isDotenv)
  const absolute = (file: string): string => path.resolve(root, home, file)
  const isDefault = (name: string, value: string): boolean =>
    committedDefaults(variables, project).some((dist) => textOf(dist.root.entries.get(name)?.value) === value)
  const isPersonal = (file: string): boolean =>
    /\.local(?:\.json)?$/.test(file) ||
    (isDevelopmentOrTest(environment) && built.some((settings) => path.resolve(root, settings.file) === absolute(file)))

  const hidden = (vault?.names() ?? []).flatMap((name) => {
    const winner = variables.winningLine(name)
    if (!winner?.text) return []
    const place = winner.place()
    const hasDefault = isDefault(name, winner.text)
    if (!hasDefault && isPersonal(place.file)) return []
    const what = hasDefault ? 'still has its committed default, which' : 'has a value here that'
    const cause = `${name} ${what} hides the secret in the ${vault?.place.environment} vault.`
    return findingAt({ ...place, name }, 'HIDDEN_SECRET', cause, `Leave it empty here: ${name}=`)
  })
  return [...hidden, ...underOldNames(variables, project), ...movedToAbsentVault(variables)]
}

/** A secret that the team has removed since is not missed, unless a file still keeps an empty line for it. */
export function movedToAbsentVault(variables: Variables): Finding[] {
  const { vault, vaultPlace: place } = variables
  if (!exists(place.root, '.params/moved')) return []
  const isMissed = (name: string): boolean =>
    !variables.isInVault(name) &&
    (variables.isSet(name) ? ifPossible(() => variables.valueOf(name)) === '' : !vault?.names().length)
  return movedCopies(place)
    .names()
    .filter(isMissed)
    .map((name) => {
      const cause = `${name} was moved into the ${place.environment} vault, which does not have it in this checkout.`
      const fix = `To see the copy that was kept, run "params secrets reveal ${name}"; to use it here, add "| params set ${name} -".`
      return findingAt({ name }, 'MOVED_SECRET', cause, fix)
    })
}

/** A copy that "copy-secrets" has made wins over the vault, like any value in a file. */
export function staleCopies(variables: Variables): Finding[] {
  const { vault, environment } = variables
  if (!vault || !isDevelopmentOrTest(environment)) return []
  const marks = lazily(() => {
    const memory = readMemory(vault.place.root, '.')
    return Object.keys(memory.files).flatMap((file) => memoryOfFile(memory, file).keys?.copied ?? [])
  })
  return vault.names().flatMap((name) => {
    const line = variables.winningLine(name)
    if (!line?.text || !marks().includes(markOfSecret(line.text))) return []
    if (!ifPossible(() => vault.text(name) !== line.text)) return []
    const cause = `${name} is a copy of a secret, and the ${environment} vault has another value.`
    return findingAt({ ...line.place(), name }, 'STALE_COPY', cause, `Run "params build --env ${environment}".`)
  })
}

/** A build carries a value over within a file, but never writes to a vault. */
function underOldNames({ vault }: Variables, { files }: Project): Finding[] {
  const renames = files.filter(isDotenv).flatMap(({ renameMap }) => renameMap)
  return renames.flatMap(([name, old]) => {
    if (!vault?.has(old) || vault.has(name)) return []
    const { environment } = vault.place
    const cause = `${old} is now called ${name}, but the ${environment} vault has it under the old name.`
    return findingAt(
      { name },
      'HIDDEN_SECRET',
      cause,
      `Run "params secrets rename ${old} ${name} --env ${environment}".`,
    )
  })
}

/** On a developer's machine, where the start would fail on it. */
export function missingVaultKey(variables: Variables): Finding[] {
  const { vault, environment, processEnv } = variables
  if (!vault || !isSameEnvironment('dev', environment) || isCi(processEnv) || vault.privateKey()) return []
  const needed = vault.names().filter((name) => {
    const line = variables.definitionsOf(name).at(-1)
    return !variables.real(name) && (!line || unexpanded(line.parts) === '')
  })
  if (needed.length === 0) return []
  const cause = `the private key is missing, so ${someOf(needed)} cannot be loaded from the vault.`
  return [findingAt({ file: vault.layout.keyFiles.privateKey }, 'NO_DECRYPTION_KEY', cause, howToGetKey(vault))]
}
