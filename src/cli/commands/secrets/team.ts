// What the commands say of members and their grants.

import { didYouMean } from '../../../findings/suggest'
import { grantFilesOf } from '../../../secrets/members/grants'
import type { CheckedGrant, Member } from '../../../secrets/members/members'
import { checkGrants, isMemberName, readMembers } from '../../../secrets/members/members'
import { keyIdOf } from '../../../secrets/stored'
import type { Vault } from '../../../secrets/vault'
import { currentKeyOf } from '../../../secrets/write/grants'
import type { Rotation } from '../../../secrets/write/rotate'
import { attempt, ParamsError } from '../../../system/errors'
import type { Output } from '../../output'

export function noSuchMember(name: string, members: readonly Member[]): ParamsError {
  const hint = didYouMean(
    name,
    members.map((member) => member.name),
  )
  const fix = hint || ' They run "params secrets join" and push the file that it makes; then you pull.'
  return new ParamsError(
    'UNKNOWN_MEMBER',
    `${isMemberName(name) ? name : 'That'} is not a member of this project.${fix}`,
  )
}

/** For a grant that is of no use, or that cannot be trusted. */
function wordsOnGrant({ name, file, fault }: CheckedGrant, environment: string): string {
  const fix = `Check with them that the key is theirs, and run "params secrets grant ${name} --env ${environment}"; or run "params secrets revoke ${name}".`
  return `${file}: ${name} ${fault}. ${fix}`
}

/** What follows from a new key, for those who get it by no grant. */
export function reportRotation({ vault, renewed, passedOver }: Rotation & { vault: Vault }, output: Output): void {
  const { layout, place } = vault
  const kept = renewed.length > 0 ? ` After a pull, it opens for ${renewed.join(', ')}.` : ''
  output.info(`The ${place.environment} vault has a new key.${kept}`)
  output.info(`Whoever has only the key file or PARAMS_DECRYPTION_SECRET needs the new ${layout.keyFiles.privateKey}.`)
  for (const grant of passedOver) output.warn(wordsOnGrant(grant, place.environment))
  for (const line of changedKeys(vault)) output.warn(line)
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

/** They are checked as far as the keys on this machine allow. */
export function grantsAsChecked(vault: Vault): CheckedGrant[] {
  const key = attempt(() => currentKeyOf(vault))
  return checkGrants(vault.place, vault.layout, key && !(key instanceof ParamsError) ? [key] : [])
}

export function doubtsOnGrants(vault: Vault): string[] {
  const faulty = grantsAsChecked(vault).filter(({ fault }) => fault)
  return [...faulty.map((grant) => wordsOnGrant(grant, vault.place.environment)), ...changedKeys(vault)]
}
