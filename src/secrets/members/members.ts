// Who has joined a project, and which of them a vault is open to.

import { someOf } from '../../findings/finding'
import { didYouMean } from '../../findings/suggest'
import { ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { listFolder } from '../../system/read'
import { readBytes } from '../../system/read-bytes'
import { readPublicKey } from '../keys'
import type { Layout, VaultPlace } from '../layouts/layout'
import { parseOwnKey } from '../layouts/own'
import { KEY_BYTES, type KeyPair } from '../sealed-box'
import { keyIdOf } from '../stored'
import { type Grant, type GrantFile, grantFilesOf, proofFor, readGrant } from './grants'
import { IDENTITY_VARIABLE, readIdentity } from './identity'

export interface Member {
  name: string
  file: string
  /** Undefined if the file is damaged. */
  publicKey: Buffer | undefined
}

type Folders = Pick<VaultPlace, 'root' | 'secretsDir'>

export const MEMBER_NAME_RULE = "A member's name has up to 64 letters, digits, dots, dashes and _."

/** The names of a vault's own files are none, or the folder of members would pass for a vault. */
export const isMemberName = (name: string): boolean =>
  /^\w[\w.-]{0,63}$/.test(name) && !/^(?:public|private)-key$|\.sealed$|^(?:con|prn|aux|nul|com\d|lpt\d)$/i.test(name)

export const memberFile = ({ secretsDir }: Folders, name: string): string =>
  path.posix.join(secretsDir, 'members', `${name}.json`)

export function readMembers(folders: Folders): Member[] {
  const names = listFolder(folders.root, path.posix.join(folders.secretsDir, 'members')).flatMap(
    (file) => /^(.+)\.json$/.exec(file)?.[1] ?? [],
  )
  return names.filter(isMemberName).map((name) => {
    const file = memberFile(folders, name)
    const key = parseOwnKey(readBytes(folders.root, file), file, 'publicKey')
    return { name, file, publicKey: key?.length === KEY_BYTES ? key : undefined }
  })
}

export function memberWith(members: readonly Member[], identity: KeyPair | undefined): Member | undefined {
  return members.find(({ publicKey }) => identity && publicKey?.equals(identity.publicKey))
}

export interface CheckedGrant extends GrantFile {
  grant: Grant | undefined
  /** Why a rotation would not renew it, in words that follow the member's name. */
  fault: string | undefined
}

/** A grant has to have been made with each of `vaultKeys`. With none, a forged grant is not told from a true one. */
export function checkGrants(folders: Folders, layout: Layout, vaultKeys: readonly KeyPair[] = []): CheckedGrant[] {
  const files = grantFilesOf(folders.root, layout)
  const [members, publicKey] = files.length > 0 ? [readMembers(folders), readPublicKey(folders.root, layout)] : []
  return files.map((file) => {
    const grant = readGrant(folders.root, file)
    const current = publicKey && grant?.keys.find(({ keyId }) => keyId === keyIdOf(publicKey))
    const faults = [
      !grant && 'has a damaged grant',
      !current && 'has a grant from before the last rotation',
      grant &&
        !vaultKeys.every((key) => grant.keys.some(({ proof }) => proof.equals(proofFor(key, grant)))) &&
        'has a grant that was changed after it was made',
      !members?.some(({ name }) => name === file.name) && 'has a grant, but is not a member',
    ]
    return { ...file, grant, fault: faults.find((fault) => typeof fault === 'string') }
  })
}

/** What somebody runs to get into a vault; undefined if the project has no members. */
export function adviceOnAccess(place: VaultPlace, layout: Layout): string | undefined {
  const members = readMembers(place)
  if (members.length === 0) return undefined
  const own = memberWith(members, readIdentity(place.processEnv))?.name
  const granters = checkGrants(place, layout).flatMap(({ name, fault }) => (fault || name === own ? [] : name))
  const who = granters.length > 1 ? `one of ${someOf(granters)}` : (granters[0] ?? 'somebody who has the key')
  const ask = `${who} to run "params secrets grant ${own ?? 'NAME'} --env ${place.environment}"`
  return own
    ? `Ask ${ask}, and pull.`
    : `Run "params secrets join", push the file that it makes, and ask ${ask}. On a server, set ${IDENTITY_VARIABLE}.`
}

export function noSuchMember(name: string, members: readonly Member[]): ParamsError {
  const names = members.map((member) => member.name)
  const fix =
    didYouMean(name, names) || ' They run "params secrets join" and push the file that it makes; then you pull.'
  return new ParamsError(
    'UNKNOWN_MEMBER',
    `${isMemberName(name) ? name : 'That'} is not a member of this project.${fix}`,
  )
}
