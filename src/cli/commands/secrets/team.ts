import { hiddenFromGit } from '../../../check/exposure/exposure'
import { refuseMonorepoRoot, refuseWrongFolder } from '../../../manage/secrets/choose-vault'
import type { VaultPlace } from '../../../secrets/layouts/layout'
import { IDENTITY_VARIABLE, identityFile, readIdentity } from '../../../secrets/members/identity'
import {
  adviceOnAccess,
  isMemberName,
  MEMBER_NAME_RULE,
  noSuchMember,
  readMembers,
} from '../../../secrets/members/members'
import { inNaturalOrder } from '../../../secrets/names'
import { generateKeyPair } from '../../../secrets/sealed-box'
import { keyIdOf } from '../../../secrets/stored'
import { Vault } from '../../../secrets/vault'
import { changeVault } from '../../../secrets/write/change'
import { planGrant } from '../../../secrets/write/grants'
import {
  accessOfMembers,
  findLeaver,
  grantOwnVaults,
  lockOut,
  makeIdentity,
  planJoin,
  usualMemberName,
} from '../../../secrets/write/team'
import { path } from '../../../system/node'
import { cancel, type Invocation, UsageError } from '../../command'
import { confirm } from '../../prompts/session'
import { printTable } from '../../table'
import { vaultPlace } from './arguments'
import { reportRotation } from './report'

export async function secretsJoin(invocation: Invocation): Promise<void> {
  const { root, operands, flag, output } = invocation
  const place = teamPlace(invocation)
  const isForMachine = flag('print-key')
  if (isForMachine && operands.length === 0) throw new UsageError('--print-key needs a NAME, such as "ci".')
  const wanted = operands[0] ?? usualMemberName(root)
  if (!isMemberName(wanted)) throw new UsageError(`Give your NAME. ${MEMBER_NAME_RULE}`)
  const known = isForMachine ? generateKeyPair() : readIdentity(process.env)
  const identity = known ?? (await makeIdentity(process.env))
  if (!known)
    output.info(
      `Made your personal key, ${identityFile(process.env)}. It serves all your projects, and never leaves this machine.`,
    )

  const { member, writes } = await changeVault(place, () => planJoin(place, wanted, identity))
  const { name, file } = member
  // With --print-key, standard output is the key alone.
  const say = (line: string): void => (isForMachine ? output.remark(line) : output.info(line))
  const joined = writes.length > 0 ? `Made ${file}` : `You have joined as ${name} already`
  say(`${joined}. The key's id is ${keyIdOf(identity.publicKey)}.`)
  output.report(hiddenFromGit(root, [{ file, folder: path.posix.dirname(file) }]), 'build')
  if (isForMachine) {
    output.raw(`${identity.bytes.toString('base64')}\n`)
    say(
      `Give that machine the printed key as ${IDENTITY_VARIABLE}; it is kept nowhere else. Then run "params secrets grant ${name} --env NAME".`,
    )
    return
  }
  const environments = await grantOwnVaults(place, member)
  if (environments.length > 0) say(`You have access to ${environments.join(' and ')}. Commit ${place.secretsDir}.`)
  else say(`Commit and push that file. ${adviceOnAccess(place, new Vault(place).layout)}`)
}

export async function secretsGrant(invocation: Invocation): Promise<void> {
  const { root, operands, output } = invocation
  const [name = ''] = operands
  const place = teamPlace(invocation)
  const { environment } = place
  const members = readMembers(place)
  const member = members.find((each) => each.name === name)
  if (!member) throw noSuchMember(name, members)
  const { writes, vault } = await changeVault(place, (current) => ({ writes: planGrant(current, member) }))
  const file = writes[0]?.name
  if (!file) {
    output.info(`${name} can open the ${environment} vault already.`)
    return
  }
  const keyId = keyIdOf(member.publicKey as Buffer)
  output.info(`${name}, whose key has the id ${keyId}, can now open the ${environment} vault.`)
  output.info(`Commit and push ${file}.`)
  output.report(hiddenFromGit(root, [{ file, folder: vault.layout.folder }]), 'build')
  if (vault.grantedKeys().length === 0)
    output.info(
      'You have no grant yourself. To keep your access when a teammate rotates the key, run "params secrets join".',
    )
}

export async function secretsRevoke(invocation: Invocation): Promise<void> {
  const { env, operands, flag, output } = invocation
  const place = teamPlace(invocation)
  const leaver = findLeaver(place, operands[0] ?? '', env !== undefined)
  const { name, member, granted, ungranted } = leaver
  if (granted.length > 0 && !flag('yes')) await confirmRevoke(name, granted)
  await lockOut(leaver, (rotation) => {
    reportRotation(rotation, output)
    const names = inNaturalOrder(rotation.vault.names())
    const { environment } = rotation.vault.place
    if (names.length > 0)
      output.warn(
        `${name} has seen the ${environment} values of ${names.join(', ')}, and can still read them in git's history. Get new ones, and run "params secrets set NAME --env ${environment}" for each.`,
      )
  })
  for (const { environment } of ungranted.map((vault) => vault.place))
    output.info(
      `The ${environment} vault keeps its key, since ${name} has no grant for it. If they have its key file, run "params secrets generate-keys --rotate --env ${environment}".`,
    )
  // Last, so that a run which is cut short can be run again.
  if (env === undefined && member) await changeVault(place, () => ({ writes: [{ name: member.file, content: null }] }))
  if (env === undefined) output.info(`${name} is no longer a member.`)
  if (env === undefined || granted.length > 0) output.info(`Commit and push ${place.secretsDir}.`)
}

export function secretsMembers(invocation: Invocation): void {
  const { output } = invocation
  const { members, faults } = accessOfMembers(teamPlace(invocation))
  const rows = members.map(({ name, isOwn, publicKey, environments }) => [
    isOwn ? `${name} (you)` : name,
    publicKey ? keyIdOf(publicKey) : '(damaged)',
    environments.join(', ') || 'none',
  ])
  if (rows.length > 0) printTable(output, ['Member', 'Key', 'Vaults'], rows)
  else output.info('This project has no members. To become one, run "params secrets join".')
  for (const fault of faults) output.warn(fault)
}

function teamPlace(invocation: Invocation): VaultPlace {
  refuseWrongFolder(invocation.root)
  refuseMonorepoRoot(invocation.root)
  return vaultPlace(invocation)
}

async function confirmRevoke(name: string, vaults: readonly Vault[]): Promise<void> {
  const what = `This locks ${name} out of ${vaults.map(({ place }) => place.environment).join(' and ')}, and replaces the ${vaults.length === 1 ? 'key' : 'keys'}.`
  const agrees = await confirm(`${what} Go on?`)
  if (agrees === undefined) throw new UsageError(`${what} There is no terminal to ask at, so add --yes.`)
  if (!agrees) cancel()
}
