// What is wrong with a vault's secrets, files, grants and values, as far as the keys on this machine can tell.

import { ifPossible, type ParamsError } from '../system/errors'
import { path } from '../system/node'
import { listFolder } from '../system/read'
import { staleSecret } from './errors'
import { oncePerFile, openEach } from './every-secret'
import { keyringFile } from './keys'
import { grantFilesOf } from './members/grants'
import { type CheckedGrant, checkGrants, readMembers } from './members/members'
import { unseal } from './sealed-box'
import { keyIdOf } from './stored'
import { isText, type Vault } from './vault'

/** Why each secret would not open with the vault's current private key. */
export function unopenedSecrets(vault: Vault): Map<string, ParamsError> {
  const publicKey = vault.publicKey()
  const { failures } = openEach(vault.names(), (name) => {
    const sealed = vault.sealed(name)
    const [{ keyId, box }] = sealed
    if (keyId && publicKey && sealed.some((each) => each.keyId !== keyIdOf(publicKey))) throw staleSecret(vault, name)
    vault.generations(name)
    // Symfony's files name no key, but one that opens with an outdated key is sealed to it.
    const given = keyId ? undefined : vault.privateKey()
    if (given && publicKey?.equals(given.publicKey) === false && unseal(box, given)) throw staleSecret(vault, name)
  })
  return failures
}

/** The same in words. A missing private key is no fault, since it is often kept from CI on purpose. */
export function faultsOfSecrets(vault: Vault): { faults: string[]; lacksKey: boolean } {
  const errors = oncePerFile(unopenedSecrets(vault).values())
  const faults = errors.filter(({ code }) => code !== 'NO_DECRYPTION_KEY').map(({ message }) => message)
  return { faults, lacksKey: faults.length < errors.length }
}

export function faultsOfFolder(vault: Vault): string[] {
  const { layout, place } = vault
  // Symfony's list may lack a secret's file, as after a merge that took one side of it. Loading does not see those.
  const faults = listFolder(place.root, layout.folder).flatMap((file) => {
    const name = /\.(\w+)\.[\da-f]{6}\.php$/.exec(file)?.[1]
    if (name === undefined || vault.has(name)) return []
    return `${path.posix.join(layout.folder, file)}: the vault's list lacks this secret, so it is not loaded. Add its name there, or delete the file.`
  })
  const hasTwoKeys = checkGrants(place, layout).some(({ grant, fault }) => !fault && (grant?.keys.length ?? 0) > 1)
  if (!hasTwoKeys && !vault.keyring().rotating) return faults
  const fix = `Run "params secrets generate-keys --rotate --env ${place.environment}" again.`
  return [...faults, `${keyringFile(layout)}: a rotation was cut short. ${fix}`]
}

/** The keyring may open the secrets here, but a server gets only the key that was given. */
export function faultOfGivenKey(vault: Vault): string | undefined {
  const publicKey = vault.publicKey()
  if (!publicKey || vault.privateKey()?.publicKey.equals(publicKey) !== false) return undefined
  return `${vault.keyVariable ?? vault.layout.keyFiles.privateKey} is not the key of this checkout's vault.`
}

export function checkedGrants(vault: Vault): CheckedGrant[] {
  const key = ifPossible(() => vault.currentKey())
  return checkGrants(vault.place, vault.layout, key ? [key] : [])
}

/** For the grants that are of no use, or that cannot be trusted. */
export function faultsOfGrants(vault: Vault, grants = checkedGrants(vault)): string[] {
  const faults = grants.flatMap(({ name, file, fault }) => {
    const fix = `Check with them that the key is theirs, and run "params secrets grant ${name} --env ${vault.place.environment}"; or run "params secrets revoke ${name}".`
    return fault ? `${file}: ${name} ${fault}. ${fix}` : []
  })
  return [...faults, ...changedKeys(vault)]
}

/** Such a key opens nothing, since a grant holds the key that it was made for. */
function changedKeys({ layout, place }: Vault): string[] {
  const grants = grantFilesOf(place.root, layout)
  return (grants.length > 0 ? readMembers(place) : [])
    .filter(({ name, publicKey }) =>
      grants.some((grant) => grant.name === name && grant.keyId !== (publicKey && keyIdOf(publicKey))),
    )
    .map(
      ({ name, file }) => `${file}: the key of ${name} is not the one that was granted. Look in git at who changed it.`,
    )
}

/** What a shell or an editor has likely put into a value without its owner's knowledge. */
export function faultsOfValue(name: string, value: Buffer): string[] {
  const mark = encodingMark(value)
  const endsInLineBreak = isText(value) && value.length > 0 && value.indexOf('\n') === value.length - 1
  return [
    mark &&
      `${name} ${mark}, which was kept. If it is text, save it as UTF-8 without a byte-order mark, and set it again.`,
    endsInLineBreak && `${name} ends in a line break, which was kept. To leave it out, use printf in place of echo.`,
  ].filter((fault) => typeof fault === 'string')
}

/** What Notepad and PowerShell's `>` put into a file. */
function encodingMark(value: Buffer): string | undefined {
  const start = value.toString('latin1', 0, 200)
  if (start.startsWith('\xef\xbb\xbf')) return 'starts with a byte-order mark'
  return /^(?:\xff\xfe|\xfe\xff|(?:[ -~\r\n]\0){2,}$|(?:\0[ -~\r\n]){2,}$)/.test(start) ? 'is in UTF-16' : undefined
}
