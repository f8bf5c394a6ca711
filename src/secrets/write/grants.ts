// Makes grants, and renews them at a rotation.

import { ParamsError } from '../../system/errors'
import type { FileWrite } from '../../system/write'
import { noSuchVault } from '../errors'
import { type Grant, type GrantedKey, grantFileOf, proofFor } from '../members/grants'
import { readIdentity } from '../members/identity'
import { adviceOnAccess, checkGrants, type Member, memberWith, readMembers } from '../members/members'
import type { KeyPair } from '../sealed-box'
import { damaged, keyIdOf, storedText } from '../stored'
import type { Vault } from '../vault'
import { confined, sealTo } from './files'

/** `earlier` are the keys that the grant has, and is to keep for now. */
export function grantWrite(
  vault: Vault,
  recipient: Pick<Grant, 'name' | 'publicKey'>,
  vaultKey: KeyPair,
  earlier: readonly GrantedKey[] = [],
): FileWrite {
  const box = sealTo(vaultKey.bytes, recipient.publicKey, `the key of ${recipient.name}`)
  const granted = { keyId: keyIdOf(vaultKey.publicKey), box, proof: proofFor(vaultKey, recipient) }
  const keys = [granted, ...earlier].map(({ keyId, box, proof }) => ({
    keyId,
    box: box.toString('base64'),
    proof: proof.toString('base64'),
  }))
  return {
    name: confined(vault, grantFileOf(vault.layout, recipient.name, recipient.publicKey)),
    content: storedText({ publicKey: recipient.publicKey.toString('base64'), keys }),
  }
}

/** A member who makes a key gets it by a grant too, or `revoke` would not know of it, and a teammate's rotation would lock them out. */
export function ownGrant(vault: Vault, vaultKey: KeyPair): FileWrite[] {
  const members = readMembers(vault.place)
  const own = members.length > 0 ? memberWith(members, readIdentity(vault.place.processEnv)) : undefined
  return own?.publicKey ? [grantWrite(vault, { name: own.name, publicKey: own.publicKey }, vaultKey)] : []
}

export function requireCurrentKey(vault: Vault): KeyPair {
  const { layout, place } = vault
  const key = vault.currentKey()
  if (key) return key
  if (!vault.publicKey()) throw noSuchVault(place.environment)
  const advice = adviceOnAccess(place, layout) ?? 'Get its private key from somebody who has it.'
  throw new ParamsError('NO_DECRYPTION_KEY', [`you cannot open the ${place.environment} vault yourself.`, advice], {
    file: layout.folder,
  })
}

/** No writes if the member has a good grant already. */
export function planGrant(vault: Vault, { name, file, publicKey }: Member): FileWrite[] {
  if (!publicKey) throw damaged(file, `the key of ${name}`, 'Finish the merge, or restore the file from git.')
  const vaultKey = requireCurrentKey(vault)
  const own = checkGrants(vault.place, vault.layout, [vaultKey]).filter((each) => each.name === name)
  if (own.some(({ keyId }) => keyId !== keyIdOf(publicKey))) {
    const cause = `the key of ${name} is not the one that was granted before. Anybody who can commit can change this file.`
    const fix = `If ${name} has a new key, run "params secrets revoke ${name}", and let them join again. Otherwise restore the file from git.`
    throw new ParamsError('MEMBER_KEY_CHANGED', [cause, fix], { file })
  }
  if (vault.keyring().rotating)
    throw new ParamsError(
      'DAMAGED',
      `A rotation was cut short. First run "params secrets generate-keys --rotate --env ${vault.place.environment}".`,
    )
  return own.some(({ fault }) => !fault) ? [] : [grantWrite(vault, { name, publicKey }, vaultKey)]
}
