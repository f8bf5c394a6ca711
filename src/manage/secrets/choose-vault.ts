// Which vault a command is about.
import { errorOf, type Finding } from '../../findings/finding'
import { readManifest } from '../../project/manifest'
import { isBareRoot, nothingFound } from '../../project/nothing-found'
import { readProject } from '../../project/project'
import { projectSettings } from '../../project/project-settings'
import { memberFolders } from '../../project/workspaces'
import type { VaultPlace } from '../../secrets/layouts/layout'
import { Vault } from '../../secrets/vault'
import { guardVaults, vaultsOf } from '../../secrets/write/guard'
import { planSpareKey } from '../../secrets/write/new-keys'
import { ifPossible, ParamsError } from '../../system/errors'
import { writeFiles } from '../../system/write'
import { environmentFindings } from '../../variables/environment-findings'
import { checkedName, namedOutside, runtimeName } from '../../variables/environment-name'
import { Variables } from '../../variables/variables'

const NO_VAULT_AT_ROOT = "This is a monorepo's root, which has no vault."

/** `env` names the vault itself; otherwise it is the one that the app would read. */
export function chooseVaultPlace(root: string, env: string | undefined): { place: VaultPlace; findings: Finding[] } {
  const processEnv = process.env
  const { secretsDir } = projectSettings(readManifest(root))
  const named = (name: string): VaultPlace => ({ root, secretsDir, environment: checkedName(name), processEnv })
  if (env !== undefined) return { place: named(env.trim()), findings: [] }
  // A broken .env file does not matter where the real environment names the vault.
  const outside = runtimeName(processEnv.APP_RUNTIME_ENV) ?? namedOutside((name) => processEnv[name], undefined)?.name
  const variables = outside ? ifPossible(() => variablesOf(root)) : variablesOf(root)
  if (!variables) return { place: named(outside ?? ''), findings: [] }
  return { place: variables.vaultPlace, findings: environmentFindings(variables) }
}

/** Unlike those of a `Checkout`, they include a .env file that is a pipe. */
export function variablesOf(root: string, env?: string): Variables {
  return new Variables(root, readManifest(root), { env })
}

/** Keeps the private keys out of git, and keeps a spare of one that is about to be overwritten. A checkout may be read-only. */
export function protectPrivateKeys(place: VaultPlace): void {
  ifPossible(() => guardVaults(readProject(place.root), place.processEnv))
  ifPossible(() => writeFiles(place.root, planSpareKey(new Vault(place))))
}

/** For commands that would find nothing, and be content, outside the project. */
export function refuseWrongFolder(root: string): void {
  const project = ifPossible(() => readProject(root))
  const empty = project && nothingFound(project)
  if (empty?.code === 'NO_PROJECT') throw errorOf(empty)
}

/** In a monorepo, a vault mostly belongs to one package, while commands are typed at the root. */
export function adviceAtMonorepoRoot(root: string): string | undefined {
  const homes = ifPossible(() => {
    const top = readProject(root)
    const members = vaultsOf(top).length > 0 ? [] : (memberFolders(top) ?? [])
    return members.filter((home) => vaultsOf(readProject(root, { home })).length > 0)
  })
  return homes?.length ? `${NO_VAULT_AT_ROOT} Add ${homes.map((home) => `--cwd ${home}`).join(' or ')}.` : undefined
}

/** There, the commands about members would say that nobody has access, or add a member to no vault. */
export function refuseMonorepoRoot(root: string): void {
  const advice = adviceAtMonorepoRoot(root)
  if (advice || isBareRoot(readProject(root)))
    throw new ParamsError('NO_SECRETS', advice ?? `${NO_VAULT_AT_ROOT} Add --cwd and a package's folder.`)
}
