// Joining a project, and being locked out of it.

import type { ProcessEnv } from '../../project/block'
import { isSameEnvironment } from '../../project/environment-names'
import { readProject } from '../../project/project'
import { ParamsError, throwIfAny } from '../../system/errors'
import { gitLine } from '../../system/git'
import { withProjectLock } from '../../system/lock'
import { path } from '../../system/node'
import { writeFiles } from '../../system/write'
import { noSuchVault } from '../errors'
import { checkedGrants, faultsOfGrants } from '../faults'
import type { VaultPlace } from '../layouts/layout'
import { type GrantFile, grantFilesOf } from '../members/grants'
import { identityFile, readIdentity } from '../members/identity'
import { type Member, memberFile, memberWith, noSuchMember, readMembers } from '../members/members'
import { generateKeyPair, type KeyPair } from '../sealed-box'
import { keyIdOf, storedText } from '../stored'
import { Vault } from '../vault'
import { changeVault, type VaultChange } from './change'
import { OWNER_ONLY } from './files'
import { planGrant, requireCurrentKey } from './grants'
import { vaultsOf } from './guard'
import { planRotation, type Rotation } from './rotate'

/** Those of all environments. */
function everyVault(place: VaultPlace): Vault[] {
  return vaultsOf(readProject(place.root)).map(({ environment }) => new Vault({ ...place, environment }))
}

/** Each member with the environments whose vaults they can open, and what is wrong with the grants. */
export function accessOfMembers(place: VaultPlace): {
  members: (Member & { isOwn: boolean; environments: string[] })[]
  faults: string[]
} {
  const members = readMembers(place)
  const vaults = everyVault(place).map((vault) => ({ vault, grants: checkedGrants(vault) }))
  const own = memberWith(members, readIdentity(place.processEnv))
  const environmentsOf = (member: Member): string[] =>
    vaults.flatMap(({ vault, grants }) =>
      grants.filter(({ name, fault }) => name === member.name && !fault).map(() => vault.place.environment),
    )
  return {
    members: members.map((member) => ({ ...member, isOwn: member === own, environments: environmentsOf(member) })),
    faults: [...new Set(vaults.flatMap(({ vault, grants }) => faultsOfGrants(vault, grants)))],
  }
}

export function usualMemberName(root: string): string {
  const { USER, USERNAME } = process.env
  const name = gitLine(root, ['config', 'user.name']) ?? USER ?? USERNAME ?? ''
  return name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\w.]+/g, '-')
    .replace(/^\W+|\W+$/g, '')
}

export async function makeIdentity(processEnv: ProcessEnv): Promise<KeyPair> {
  const file = identityFile(processEnv)
  const explanation = 'HOME is not set, so there is no place for your personal key. Set it, or add --print-key.'
  if (!file) throw new ParamsError('CONFIG', explanation)
  const folder = path.dirname(file)
  // Some people keep their configuration folder in git. This comes first, or the lock would make a folder that all can read.
  writeFiles(folder, [{ name: '.gitignore', content: '*\n', folderMode: 0o700 }])
  // Another project's `join` may make one at this moment, and must not lose it.
  return withProjectLock(folder, () => {
    const pair = readIdentity(processEnv) ?? generateKeyPair()
    const content = storedText({ privateKey: pair.bytes.toString('base64') })
    writeFiles(folder, [{ name: file, content, mode: OWNER_ONLY }])
    return pair
  })
}

/** No writes if this key has joined already, under whatever name. */
export function planJoin(place: VaultPlace, name: string, identity: KeyPair): VaultChange & { member: Member } {
  const members = readMembers(place)
  const known = memberWith(members, identity)
  if (known) return { writes: [], member: known }
  const rival = members.find((member) => member.name.toLowerCase() === name.toLowerCase())
  if (rival) {
    const fix = `Join under another name, such as ${name}-laptop. If that key is lost, have a teammate run "params secrets revoke ${rival.name}".`
    throw new ParamsError('FILE_EXISTS', [`${rival.name} has joined with another key.`, fix], { file: rival.file })
  }
  const member = { name, file: memberFile(place, name), publicKey: identity.publicKey }
  const content = storedText({ publicKey: identity.publicKey.toString('base64') })
  return { writes: [{ name: member.file, content }], member }
}

/**
 * Whoever has a vault's key file needs nobody's grant, and would otherwise be locked out by a teammate's rotation.
 * Each vault is written by itself, so that a fault in one does not undo the others. Returns their environments.
 */
export async function grantOwnVaults(place: VaultPlace, member: Member): Promise<string[]> {
  const environments: string[] = []
  for (const each of everyVault(place)) {
    const { opens } = await changeVault(each.place, (vault) => {
      const opens = !vault.keyVariable && vault.currentKey() !== undefined
      return { writes: opens ? planGrant(vault, member) : [], opens }
    })
    if (opens) environments.push(each.place.environment)
  }
  return environments
}

interface Leaver {
  name: string
  /** Undefined if only grants are left of them. */
  member: Member | undefined
  /** A key is locked out under every name that it has. */
  keyIds: string[]
  /** The vaults that they have a grant for, and the others. */
  granted: Vault[]
  ungranted: Vault[]
}

/** With `onlyThisVault`, the vaults of other environments are left out. */
export function findLeaver(place: VaultPlace, name: string, onlyThisVault: boolean): Leaver {
  const members = readMembers(place)
  const member = members.find((each) => each.name === name)
  const all = everyVault(place)
  // A member's file may have been changed, so only the grants tell.
  const grants = all.flatMap(({ layout }) => grantFilesOf(place.root, layout))
  const keyIds = grants.filter((grant) => grant.name === name).map(({ keyId }) => keyId)
  if (!member && keyIds.length === 0) throw noSuchMember(name, members)
  const identity = readIdentity(place.processEnv)
  if (identity && keyIds.includes(keyIdOf(identity.publicKey))) {
    const cause = `${name} is your own key, and the new key would be made on this machine. So you cannot lock yourself out.`
    throw new ParamsError('OWN_ACCESS', [cause, 'Have another member run this.'])
  }
  const chosen = all.filter((vault) => !onlyThisVault || isSameEnvironment(vault.place.environment, place.environment))
  if (onlyThisVault && chosen.length === 0) throw noSuchVault(place.environment)
  const granted = chosen.filter((vault) => grantsTo(keyIds, vault).length > 0)
  return { name, member, keyIds, granted, ungranted: chosen.filter((vault) => !granted.includes(vault)) }
}

/** Each vault is rotated by itself, so that one which cannot be does not leave the others open. */
export async function lockOut(
  { name, keyIds, granted }: Leaver,
  onRotated: (rotation: Rotation & { vault: Vault }) => void,
): Promise<void> {
  const rotate = (vault: Vault): Rotation => {
    requireCurrentKey(vault)
    return planRotation(vault, grantsTo(keyIds, vault))
  }
  const errors: ParamsError[] = []
  for (const { place } of granted)
    await changeVault(place, rotate).then(onRotated, (error: unknown) => {
      if (!(error instanceof ParamsError)) throw error
      error.message = `${name} can still open the ${place.environment} vault. ${error.message}`
      errors.push(error)
    })
  throwIfAny(errors)
}

function grantsTo(keyIds: readonly string[], { place, layout }: Vault): GrantFile[] {
  return grantFilesOf(place.root, layout).filter(({ keyId }) => keyIds.includes(keyId))
}
