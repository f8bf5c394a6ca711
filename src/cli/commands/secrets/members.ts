import { readProject } from '../../../project/project'
import { readIdentity } from '../../../secrets/members/identity'
import { memberWith, readMembers } from '../../../secrets/members/members'
import { keyIdOf } from '../../../secrets/stored'
import { Vault } from '../../../secrets/vault'
import { vaultsOf } from '../../../secrets/write/guard'
import { EXIT, type Invocation } from '../../command'
import { printTable } from '../../table'
import { teamPlace } from './common'
import { doubtsOnGrants, grantsAsChecked } from './team'

export function run(invocation: Invocation): number {
  const { root, output } = invocation
  const place = teamPlace(invocation)
  const members = readMembers(place)
  const vaults = vaultsOf(readProject(root)).map(({ environment }) => new Vault({ ...place, environment }))
  const grants = vaults.flatMap((vault) =>
    grantsAsChecked(vault).map((grant) => ({ grant, environment: vault.place.environment })),
  )
  const own = memberWith(members, readIdentity(process.env))
  const rows = members.map((member) => [
    member.name + (member === own ? ' (you)' : ''),
    member.publicKey ? keyIdOf(member.publicKey) : '(damaged)',
    grants
      .flatMap(({ grant, environment }) => (grant.name === member.name && !grant.fault ? environment : []))
      .join(', ') || 'none',
  ])
  if (rows.length > 0) printTable(output, ['Member', 'Key', 'Vaults'], rows)
  else output.info('This project has no members. To become one, run "params secrets join".')
  for (const line of new Set(vaults.flatMap(doubtsOnGrants))) output.warn(line)
  return EXIT.done
}
