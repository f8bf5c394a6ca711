// Carries out a change to the vault or to the local overrides, and tells the user what follows from it.
import { shelfFile } from '../../../builder/shelf'
import { placeThatWins } from '../../../manage/secrets/advice'
import { type Overrides, type OverridesChange, saveOverrides } from '../../../manage/secrets/overrides'
import { saveSecrets } from '../../../manage/secrets/save'
import { faultsOfGrants } from '../../../secrets/faults'
import type { VaultPlace } from '../../../secrets/layouts/layout'
import type { Vault } from '../../../secrets/vault'
import type { VaultChange } from '../../../secrets/write/change'
import type { Rotation } from '../../../secrets/write/rotate'
import { filesGitWouldCommit } from '../../../system/git-state'
import { exists, isWorldReadable } from '../../../system/read'
import { DUMP_FILE } from '../../../variables/dump'
import type { Invocation } from '../../command'
import type { Output } from '../../output'

export async function saveToVault<T extends VaultChange>(
  place: VaultPlace,
  output: Output,
  plan: (vault: Vault) => T,
): Promise<T & { vault: Vault }> {
  const saved = await saveSecrets(place, plan)
  const { layout, keyVariable } = saved.vault
  if (saved.folderOfCopies)
    output.remark(
      `The old value is kept, encrypted, in ${saved.folderOfCopies}. To go back, copy it to ${layout.folder}.`,
    )
  output.report(saved.findings, 'build')
  if (!saved.madeKeys) return saved
  output.info(`Made a key pair for "${place.environment}". Commit ${layout.folder} and .gitignore.`)
  output.info(`The private key is ${layout.keyFiles.privateKey}. Keep a copy: nothing opens without it.`)
  if (keyVariable) output.warn(`${keyVariable} is set, and is used in place of the new key. Unset it.`)
  warnIfTracked(place.root, [layout.keyFiles.privateKey], output)
  return saved
}

export async function saveLocally<T extends OverridesChange>(
  place: VaultPlace,
  { root, env, output }: Invocation,
  plan: (overrides: Overrides, vault: Vault) => T,
): Promise<T> {
  const saved = await saveOverrides(place, env, plan)
  const { files, values, replaced, findings } = saved
  for (const file of values.size > 0 ? files.filter((name) => isWorldReadable(root, name)) : [])
    output.warn(
      `Every user of this machine may read ${file}. Run "chmod 600 ${file}", unless the app runs as another user.`,
    )
  output.report(findings, 'build')
  for (const { entry } of replaced) output.info(`The old local value of ${entry.key} is kept in ${shelfFile('.')}.`)
  if (files.length > 0 && exists(root, DUMP_FILE))
    output.warn(`${DUMP_FILE} stands in for the .env files. Run "params dump-env" again, or delete it.`)
  warnIfTracked(root, files, output)
  return saved
}

/** What follows from a new key, for those who get it by no grant. */
export function reportRotation({ vault, renewed, passedOver }: Rotation & { vault: Vault }, output: Output): void {
  const { layout, place } = vault
  const kept = renewed.length > 0 ? ` After a pull, it opens for ${renewed.join(', ')}.` : ''
  output.info(`The ${place.environment} vault has a new key.${kept}`)
  output.info(`Whoever has only the key file or PARAMS_DECRYPTION_SECRET needs the new ${layout.keyFiles.privateKey}.`)
  for (const fault of faultsOfGrants(vault, passedOver)) output.warn(fault)
}

export function warnIfTracked(root: string, files: readonly string[], output: Output): void {
  for (const file of filesGitWouldCommit(root, files))
    output.warn(`git would commit ${file}. If it is tracked, run "git rm --cached ${file}".`)
}

export function warnIfOverridden(name: string, { root, env, output }: Invocation): void {
  const winner = placeThatWins(root, env, name)
  if (winner) output.warn(`${name} is also set in ${winner}, which wins over the vault.`)
}

export function secretCount(count: number): string {
  return `${count} secret${count === 1 ? '' : 's'}`
}
