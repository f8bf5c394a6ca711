import { hiddenFromGit } from '../../../check/exposure/exposure'
import { rate } from '../../../findings/finding'
import { readMembers } from '../../../secrets/members/members'
import { keyIdOf } from '../../../secrets/stored'
import { changeVault } from '../../../secrets/write/change'
import { planGrant } from '../../../secrets/write/grants'
import { EXIT, type Invocation } from '../../command'
import { teamPlace } from './common'
import { noSuchMember } from './team'

export async function run(invocation: Invocation): Promise<number> {
  const {
    root,
    operands: [name = ''],
    output,
  } = invocation
  const place = teamPlace(invocation)
  const { environment } = place
  const members = readMembers(place)
  const member = members.find((each) => each.name === name)
  if (!member) throw noSuchMember(name, members)
  const { writes, vault } = await changeVault(place, (current) => ({ writes: planGrant(current, member) }))
  const [write] = writes
  if (!write) {
    output.info(`${name} can open the ${environment} vault already.`)
    return EXIT.done
  }
  output.info(
    `${name}, whose key has the id ${keyIdOf(member.publicKey as Buffer)}, can now open the ${environment} vault.`,
  )
  output.info(`Commit and push ${write.name}.`)
  output.findings(rate(hiddenFromGit(root, [{ file: write.name, folder: vault.layout.folder }]), 'build'))
  if (vault.grantedKeys().length === 0)
    output.info(
      'You have no grant yourself. To keep your access when a teammate rotates the key, run "params secrets join".',
    )
  return EXIT.done
}
