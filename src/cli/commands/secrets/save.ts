// Carries out a change to the vault or to the local overrides, and tells the user what follows from it.

import { shelfFile } from '../../../builder/shelf'
import { selfIgnoringFolder, shelvingWrites, timeStamp } from '../../../builder/shelf-file'
import { hiddenFromGit } from '../../../check/exposure/exposure'
import { rate } from '../../../findings/finding'
import type { Vault, VaultPlace } from '../../../secrets/vault'
import { changeVault, type VaultChange } from '../../../secrets/write/change'
import { OWNER_ONLY } from '../../../secrets/write/files'
import { privateFilesOf, ruleForPackers } from '../../../secrets/write/guard'
import { filesGitWouldCommit } from '../../../system/git-state'
import { path } from '../../../system/node'
import { exists, isWorldReadable, readBytes } from '../../../system/read'
import type { FileWrite } from '../../../system/write'
import { misreadByDocker } from '../../../tools/docker'
import { misreadByOthers } from '../../../tools/dotenv-readers'
import { DUMP_FILE } from '../../../variables/dump'
import { type LocalChange, LocalSecrets } from '../../../variables/local-secrets'
import type { Invocation } from '../../command'
import type { Output } from '../../output'
import { rememberCopies } from './copies'

const SHELF = shelfFile('.')

export async function saveToVault<T extends VaultChange>(
  place: VaultPlace,
  output: Output,
  plan: (vault: Vault) => T,
): Promise<T & { vault: Vault }> {
  const change = await changeVault(place, (vault) => {
    const planned = plan(vault)
    const { folder } = vault.layout
    const copies = sealedCopies(vault, planned.displaced ?? [])
    const forPackers =
      planned.writes.length > 0 && !planned.writes.some(({ name }) => name.endsWith('/.npmignore'))
        ? ruleForPackers(place.root, folder, privateFilesOf(vault.layout))
        : []
    const kept = copies.length > 0 ? [selfIgnoringFolder('.'), ...copies] : []
    return { ...planned, copies, writes: [...kept, ...forPackers, ...planned.writes] }
  })
  const { layout, keyVariable } = change.vault
  const [copy] = change.copies
  if (copy) {
    const folder = path.posix.dirname(copy.name)
    output.remark(`The old value is kept, encrypted, in ${folder}. To go back, copy it to ${layout.folder}.`)
  }
  if (change.writes.length > 0)
    output.findings(
      rate(hiddenFromGit(place.root, [{ file: layout.keyFiles.publicKey, folder: layout.folder }]), 'build'),
    )
  if (!change.madeKeys) return change
  output.info(`Made a key pair for "${place.environment}". Commit ${layout.folder} and .gitignore.`)
  output.info(`The private key is ${layout.keyFiles.privateKey}. Keep a copy: nothing opens without it.`)
  if (keyVariable) output.warn(`${keyVariable} is set, and is used in place of the new key. Unset it.`)
  warnIfTracked(place.root, [layout.keyFiles.privateKey], output)
  return change
}

/** git has the old value only if that was committed. */
export function sealedCopies({ layout, place }: Vault, names: readonly string[], prefix = ''): FileWrite[] {
  const folder = `.params/replaced/${prefix}${place.environment}-${timeStamp()}`
  return names.flatMap((name) => {
    const content = readBytes(place.root, layout.fileOf(name))
    return content ? { name: `${folder}/${path.basename(layout.fileOf(name))}`, content, mode: OWNER_ONLY } : []
  })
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
    return { ...planned, writes: [...shelvingWrites(root, planned.replaced, 'replaced'), ...planned.writes] }
  })
  rememberCopies(change.vault, [...change.values.keys()])
  for (const file of change.values.size > 0 ? change.files.filter((name) => isWorldReadable(root, name)) : [])
    output.warn(
      `Every user of this machine may read ${file}. Run "chmod 600 ${file}", unless the app runs as another user.`,
    )
  output.findings(
    rate(misreadByOthers(root, change.files[0], change.files.length > 0 ? [...change.values] : []), 'build'),
  )
  const isNew = (name: string): boolean => change.values.has(name)
  output.findings(
    rate(
      change.files.flatMap((file) => misreadByDocker({ root, home: '.' }, file, isNew)),
      'build',
    ),
  )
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
