import { hiddenFromGit } from '../../../check/exposure/exposure'
import { rate } from '../../../findings/finding'
import { readProject } from '../../../project/project'
import { IDENTITY_VARIABLE, identityFile, readIdentity } from '../../../secrets/members/identity'
import {
  adviceOnAccess,
  isMemberName,
  MEMBER_NAME_RULE,
  memberFile,
  memberWith,
  readMembers,
} from '../../../secrets/members/members'
import type { KeyPair } from '../../../secrets/sealed-box'
import { generateKeyPair } from '../../../secrets/sealed-box'
import { keyIdOf, storedText } from '../../../secrets/stored'
import { Vault } from '../../../secrets/vault'
import { changeVault } from '../../../secrets/write/change'
import { OWNER_ONLY } from '../../../secrets/write/files'
import { currentKeyOf, planGrant } from '../../../secrets/write/grants'
import { vaultsOf } from '../../../secrets/write/guard'
import { ParamsError } from '../../../system/errors'
import { gitLine } from '../../../system/git'
import { withProjectLock } from '../../../system/lock'
import { path } from '../../../system/node'
import { writeFiles } from '../../../system/write'
import { EXIT, type Invocation, UsageError } from '../../command'
import type { Output } from '../../output'
import { teamPlace } from './common'

export async function run(invocation: Invocation): Promise<number> {
  const { root, operands, flag, output } = invocation
  const place = teamPlace(invocation)
  const isForMachine = flag('print-key')
  if (isForMachine && operands.length === 0) throw new UsageError('--print-key needs a NAME, such as "ci".')
  const wanted = operands[0] ?? usualName(root)
  if (!isMemberName(wanted)) throw new UsageError(`Give your NAME. ${MEMBER_NAME_RULE}`)
  const identity = isForMachine ? generateKeyPair() : (readIdentity(process.env) ?? (await makeIdentity(output)))

  const { member, isNew } = await changeVault(place, () => {
    const members = readMembers(place)
    const known = memberWith(members, identity)
    if (known) return { writes: [], member: known, isNew: false }
    const rival = members.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
    if (rival) {
      const fix = `Join under another name, such as ${wanted}-laptop. If that key is lost, have a teammate run "params secrets revoke ${rival.name}".`
      throw new ParamsError('FILE_EXISTS', [`${rival.name} has joined with another key.`, fix], { file: rival.file })
    }
    const member = { name: wanted, file: memberFile(place, wanted), publicKey: identity.publicKey }
    const content = storedText({ publicKey: identity.publicKey.toString('base64') })
    return { writes: [{ name: member.file, content }], member, isNew: true }
  })
  const { name, file } = member
  // With --print-key, standard output is the key alone.
  const say = (line: string): void => (isForMachine ? output.remark(line) : output.info(line))
  say(
    `${isNew ? `Made ${file}` : `You have joined as ${name} already`}. The key's id is ${keyIdOf(identity.publicKey)}.`,
  )
  output.findings(rate(hiddenFromGit(root, [{ file, folder: path.posix.dirname(file) }]), 'build'))
  if (isForMachine) {
    output.raw(`${identity.bytes.toString('base64')}\n`)
    say(
      `Give that machine the printed key as ${IDENTITY_VARIABLE}; it is kept nowhere else. Then run "params secrets grant ${name} --env NAME".`,
    )
    return EXIT.done
  }

  // Whoever has a vault's key file needs nobody's grant, and would otherwise be locked out by a teammate's rotation.
  const opened: string[] = []
  for (const { environment } of vaultsOf(readProject(root))) {
    const { opens } = await changeVault({ ...place, environment }, (vault) => {
      const opens = !vault.keyVariable && currentKeyOf(vault) !== undefined
      return { writes: opens ? planGrant(vault, member) : [], opens }
    })
    if (opens) opened.push(environment)
  }
  say(
    opened.length > 0
      ? `You have access to ${opened.join(' and ')}. Commit ${place.secretsDir}.`
      : `Commit and push that file. ${adviceOnAccess(place, new Vault(place).layout)}`,
  )
  return EXIT.done
}

function usualName(root: string): string {
  const { USER, USERNAME } = process.env
  const name = gitLine(root, ['config', 'user.name']) ?? USER ?? USERNAME ?? ''
  return name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\w.]+/g, '-')
    .replace(/^\W+|\W+$/g, '')
}

async function makeIdentity(output: Output): Promise<KeyPair> {
  const file = identityFile(process.env)
  if (!file)
    throw new ParamsError(
      'CONFIG',
      'HOME is not set, so there is no place for your personal key. Set it, or add --print-key.',
    )
  const folder = path.dirname(file)
  // Some people keep their configuration folder in git.
  writeFiles(folder, [{ name: '.gitignore', content: '*\n', folderMode: 0o700 }])
  // Another project's `join` may make one at this moment, and must not lose it.
  const identity = await withProjectLock(folder, () => {
    const pair = readIdentity(process.env) ?? generateKeyPair()
    writeFiles(folder, [
      { name: file, content: storedText({ privateKey: pair.bytes.toString('base64') }), mode: OWNER_ONLY },
    ])
    return pair
  })
  output.info(`Made your personal key, ${file}. It serves all your projects, and never leaves this machine.`)
  return identity
}
