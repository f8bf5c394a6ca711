import { didYouMean } from '../../../findings/suggest'
import { readManifest } from '../../../project/manifest'
import { projectSettings } from '../../../project/project-settings'
import { isValidName, NAME_RULE } from '../../../secrets/names'
import type { Vault, VaultPlace } from '../../../secrets/vault'
import type { GivenFile } from '../../../secrets/write/backup'
import { ParamsError } from '../../../system/errors'
import { readInput } from '../../../system/input'
import { MAX_FILE_BYTES } from '../../../system/read'
import { environmentName } from '../../../variables/cascade'
import { type Invocation, UsageError } from '../../command'

export function vaultPlace({ cwd, env, output }: Invocation): VaultPlace {
  const { secretsDir, findings } = projectSettings(readManifest(cwd))
  output.findings(findings)
  return { root: cwd, secretsDir, environment: environmentName(cwd, process.env, env), processEnv: process.env }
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
