import { errorOf, rate } from '../../../findings/finding'
import { didYouMean } from '../../../findings/suggest'
import { readManifest } from '../../../project/manifest'
import { isBareRoot, nothingFound } from '../../../project/nothing-found'
import { readProject } from '../../../project/project'
import { projectSettings } from '../../../project/project-settings'
import { isValidName, NAME_RULE } from '../../../secrets/names'
import { Vault, type VaultPlace } from '../../../secrets/vault'
import type { GivenFile } from '../../../secrets/write/backup'
import { guardVaults } from '../../../secrets/write/guard'
import { spareWrites } from '../../../secrets/write/new-keys'
import { attempt, ParamsError } from '../../../system/errors'
import { readInput } from '../../../system/input'
import { MAX_FILE_BYTES } from '../../../system/read'
import { writeFiles } from '../../../system/write'
import { checkedName, namedOutside, runtimeName } from '../../../variables/environment-name'
import { environmentFindings } from '../../../variables/findings'
import { Variables } from '../../../variables/variables'
import { type Invocation, UsageError } from '../../command'
import { packagesWithVaults, wordsOnPackages } from './monorepo'

/** Whatever the command, the private keys that it comes upon are first made safe. */
export function vaultPlace(invocation: Invocation): VaultPlace {
  const place = chosenPlace(invocation)
  const homes = packagesWithVaults(place.root)
  if (homes.length > 0) invocation.output.warn(wordsOnPackages(homes))
  attempt(() => guardVaults(readProject(place.root), process.env))
  attempt(() => writeFiles(place.root, spareWrites(new Vault(place))))
  return place
}

/** The same for the commands about members. At a monorepo's root, they would say that nobody has access, or add a member to no vault. */
export function teamPlace(invocation: Invocation): VaultPlace {
  refuseWrongFolder(invocation)
  const homes = packagesWithVaults(invocation.root)
  if (homes.length > 0 || isBareRoot(readProject(invocation.root)))
    throw new ParamsError('NO_SECRETS', wordsOnPackages(homes))
  return vaultPlace(invocation)
}

/** `--env` names the vault itself; otherwise it is the one that the app would read. */
function chosenPlace({ root, env, output }: Invocation): VaultPlace {
  const manifest = readManifest(root)
  const { secretsDir, findings } = projectSettings(manifest)
  output.findings(rate(findings, 'build'))
  const named = (name: string): VaultPlace => ({
    root,
    secretsDir,
    environment: checkedName(name),
    processEnv: process.env,
  })
  if (env !== undefined) return named(env.trim())
  const variables = attempt(() => new Variables(root, manifest, {}))
  if (!(variables instanceof ParamsError)) {
    output.findings(rate(environmentFindings(variables), 'build'))
    return variables.vaultPlace
  }
  // A broken .env file does not matter where the real environment names the vault.
  const outside = runtimeName(process.env.APP_RUNTIME_ENV) ?? namedOutside((name) => process.env[name], undefined)?.name
  if (outside) return named(outside)
  throw variables
}

/** For commands that would find nothing, and be content, outside the project. */
export function refuseWrongFolder({ root }: Invocation): void {
  const project = attempt(() => readProject(root))
  const empty = project instanceof ParamsError ? undefined : nothingFound(project)
  if (empty?.code === 'NO_PROJECT') throw errorOf(empty)
}

export function nameOperand({ operands: [name = ''] }: Invocation): string {
  if (isValidName(name)) return name
  throw new UsageError(NAME_RULE)
}

export function noSuchSecret(vault: Vault, name: string, fix = ''): ParamsError {
  const hint = didYouMean(name, vault.names()) || fix
  return new ParamsError('UNKNOWN_SECRET', `The ${vault.place.environment} vault has no secret ${name}.${hint}`)
}

/** For commands that would otherwise succeed at doing nothing, as when --env is forgotten. */
export function requireSecrets({ layout, place }: Vault): void {
  if (layout.names.length > 0) return
  const explanation = `the ${place.environment} vault has no secrets. Choose another with --env, or run "params secrets set".`
  throw new ParamsError('NO_SECRETS', explanation, { file: layout.folder })
}

export function secretCount(count: number): string {
  return `${count} secret${count === 1 ? '' : 's'}`
}

/** Until it proves to be a file, errors call it by its word in the help: it may be a key typed in place of a path. */
export async function givenFile(root: string, name: string | undefined, word: string): Promise<GivenFile> {
  const bytes = await readInput(root, name ?? '', word, MAX_FILE_BYTES)
  return { file: name && name !== '-' ? name : 'standard input', bytes }
}

export function warnIfOverridden(name: string, { root, env, output }: Invocation): void {
  const sources = attempt(() => new Variables(root, readManifest(root), { env }).sourcesOf(name))
  const winner = sources instanceof ParamsError ? undefined : sources[0]
  if (winner && winner.kind !== 'vault')
    output.warn(`${name} is also set in ${winner.words}, which wins over the vault.`)
}
