// Carries out a change to the vault or to the local overrides, and tells the user what follows from it.

import { itemOf, parseShelf, shelfFile, shelfWrites, withItems } from '../../../builder/shelf'
import { readText } from '../../../formats/text/text-file'
import type { Located } from '../../../formats/tree'
import type { Vault, VaultPlace } from '../../../secrets/vault'
import { type Change, changeVault } from '../../../secrets/write/change'
import { filesGitWouldCommit } from '../../../system/git-state'
import { exists } from '../../../system/read'
import type { FileWrite } from '../../../system/write'
import { DUMP_FILE } from '../../../variables/dump'
import { type LocalChange, LocalSecrets } from '../../../variables/local-secrets'
import type { Invocation } from '../../command'
import type { Output } from '../../output'

const SHELF = shelfFile('.')

export async function saveToVault<T extends Change>(
  place: VaultPlace,
  output: Output,
  plan: (vault: Vault) => T,
): Promise<T & { vault: Vault }> {
  const change = await changeVault(place, plan)
  if (!change.madeKeys) return change
  const { layout, keyVariable } = change.vault
  output.info(`Made a key pair for "${place.environment}". Commit ${layout.folder} and .gitignore.`)
  output.info(`The private key is ${layout.keyFiles.privateKey}. Keep a copy: nothing opens without it.`)
  if (keyVariable) output.warn(`${keyVariable} is set, and is used in place of the new key. Unset it.`)
  warnIfTracked(place.root, [layout.keyFiles.privateKey], output)
  return change
}

/** A value that is overwritten goes to the shelf first, as it does in a build. */
export async function saveLocally<T extends LocalChange>(
  place: VaultPlace,
  { env, output }: Invocation,
  plan: (local: LocalSecrets, vault: Vault) => T,
): Promise<T> {
  const { root } = place
  const change = await changeVault(place, (vault) => {
    const planned = plan(new LocalSecrets(place.root, env), vault)
    return { ...planned, writes: [...shelve(root, planned.replaced), ...planned.writes] }
  })
  for (const { entry } of change.replaced) output.info(`The old local value of ${entry.key} is kept in ${SHELF}.`)
  if (change.files.length > 0 && exists(root, DUMP_FILE))
    output.warn(`${DUMP_FILE} stands in for the .env files. Run "params dump-env" again, or delete it.`)
  warnIfTracked(root, change.files, output)
  return change
}

export function warnIfTracked(root: string, files: readonly string[], output: Output): void {
  for (const file of filesGitWouldCommit(root, files))
    output.warn(`git would commit ${file}. If it is tracked, run "git rm --cached ${file}".`)
}

function shelve(root: string, replaced: readonly Located[]): FileWrite[] {
  if (replaced.length === 0) return []
  const date = new Date().toISOString()
  const added = replaced.map((source) =>
    itemOf({ path: [source.entry.key], reason: 'replaced', source }, source.document.file, date),
  )
  return shelfWrites('.', withItems(parseShelf(readText(root, SHELF)?.text, SHELF), added))
}
