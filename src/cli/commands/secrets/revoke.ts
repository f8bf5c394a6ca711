import { isSameEnvironment } from '../../../project/environment-names'
import { readProject } from '../../../project/project'
import type { GrantFile } from '../../../secrets/members/grants'
import { grantFilesOf } from '../../../secrets/members/grants'
import { readIdentity } from '../../../secrets/members/identity'
import { readMembers } from '../../../secrets/members/members'
import { inNaturalOrder } from '../../../secrets/names'
import { keyIdOf } from '../../../secrets/stored'
import { Vault } from '../../../secrets/vault'
import { changeVault } from '../../../secrets/write/change'
import { noSuchVault, requireCurrentKey } from '../../../secrets/write/grants'
import { vaultsOf } from '../../../secrets/write/guard'
import { planRotation } from '../../../secrets/write/rotate'
import { ParamsError, throwIfAny } from '../../../system/errors'
import { EXIT, type Invocation, UsageError } from '../../command'
import { openSession } from '../../prompts/session'
import { teamPlace } from './common'
import { noSuchMember, reportRotation } from './team'

export async function run(invocation: Invocation): Promise<number> {
  const {
    root,
    env,
    operands: [name = ''],
    flag,
    output,
  } = invocation
  const place = teamPlace(invocation)
  const members = readMembers(place)
  const member = members.find((each) => each.name === name)
  const all = vaultsOf(readProject(root)).map(({ environment }) => new Vault({ ...place, environment }))
  const grantsIn = ({ layout }: Vault): GrantFile[] => grantFilesOf(root, layout)
  // A key is locked out under every name that it has. A member's file may have been changed, so only the grants tell.
  const keyIds = all.flatMap(grantsIn).flatMap((grant) => (grant.name === name ? grant.keyId : []))
  const grantsOfLeaver = (vault: Vault): GrantFile[] => grantsIn(vault).filter(({ keyId }) => keyIds.includes(keyId))
  if (!member && keyIds.length === 0) throw noSuchMember(name, members)
  const identity = readIdentity(process.env)
  if (identity && keyIds.includes(keyIdOf(identity.publicKey))) {
    const cause = `${name} is your own key, and the new key would be made on this machine. So you cannot lock yourself out.`
    throw new ParamsError('OWN_ACCESS', [cause, 'Have another member run this.'])
  }

  const chosen = all.filter(
    ({ place: own }) => env === undefined || isSameEnvironment(own.environment, place.environment),
  )
  if (env !== undefined && chosen.length === 0) throw noSuchVault(place.environment)
  const vaults = chosen.filter((vault) => grantsOfLeaver(vault).length > 0)
  if (vaults.length > 0 && !flag('yes') && !(await confirm(name, vaults))) return EXIT.cancelled
  const errors: ParamsError[] = []
  for (const { place: own } of vaults) {
    try {
      const rotation = await changeVault(own, (vault) => {
        requireCurrentKey(vault)
        return planRotation(vault, grantsOfLeaver(vault))
      })
      reportRotation(rotation, output)
      const names = inNaturalOrder(rotation.vault.names())
      if (names.length > 0)
        output.warn(
          `${name} has seen the ${own.environment} values of ${names.join(', ')}, and can still read them in git's history. Get new ones, and run "params secrets set NAME --env ${own.environment}" for each.`,
        )
    } catch (error) {
      if (!(error instanceof ParamsError)) throw error
      error.message = `${name} can still open the ${own.environment} vault. ${error.message}`
      errors.push(error)
    }
  }
  throwIfAny(errors)
  for (const { environment } of chosen.filter((vault) => !vaults.includes(vault)).map((vault) => vault.place))
    output.info(
      `The ${environment} vault keeps its key, since ${name} has no grant for it. If they have its key file, run "params secrets generate-keys --rotate --env ${environment}".`,
    )
  // Last, so that a run which is cut short can be run again.
  if (env === undefined && member) await changeVault(place, () => ({ writes: [{ name: member.file, content: null }] }))
  if (env === undefined) output.info(`${name} is no longer a member.`)
  if (env === undefined || vaults.length > 0) output.info(`Commit and push ${place.secretsDir}.`)
  return EXIT.done
}

async function confirm(name: string, vaults: readonly Vault[]): Promise<boolean> {
  const session = await openSession(process.env)
  const what = `This locks ${name} out of ${vaults.map(({ place }) => place.environment).join(' and ')}, and replaces the ${vaults.length === 1 ? 'key' : 'keys'}.`
  if (!session) throw new UsageError(`${what} There is no terminal to ask at, so add --yes.`)
  try {
    return /^y(?:es)?$/i.test((await session.text(`${what} Go on? (y/N)`, false))?.trim() ?? '')
  } finally {
    session.close()
  }
}
