import { MASK } from '../../../guesses/secrecy/mask'
import { displayLoaded } from '../../../loader/export'
import { listSecrets, revealSecret } from '../../../manage/secrets/show'
import { faultsOfSecrets } from '../../../secrets/faults'
import { Vault } from '../../../secrets/vault'
import { EXIT, type Invocation } from '../../command'
import { isTerminal } from '../../output'
import { printTable } from '../../table'
import { nameOperand, vaultPlace, vaultPlaceInProject } from './arguments'

export function secretsList(invocation: Invocation): number {
  const { env, flag, output } = invocation
  const vault = new Vault(vaultPlaceInProject(invocation))
  if (vault.names().length === 0) {
    output.info(`The ${vault.place.environment} vault has no secrets. Add one with "params secrets set NAME".`)
    return EXIT.done
  }
  const reveals = flag('reveal')
  const { secrets, errors } = listSecrets(vault, env, reveals)
  const shown = (value: unknown): string => (!reveals ? MASK : value === undefined ? '(error)' : displayLoaded(value))
  const hasGenerations = secrets.some(({ label }) => label)
  const rows = secrets.map(({ name, value, isOverridden, override, label }) => [
    name,
    shown(value),
    isOverridden ? shown(override) : '',
    ...(hasGenerations ? [label ? `${label.id}, of ${label.date.slice(0, 10)}` : ''] : []),
  ])
  printTable(output, ['Secret', 'Value', 'Local value', ...(hasGenerations ? ['Generation'] : [])], rows)
  for (const { message } of errors) output.error(message)
  for (const fault of reveals ? [] : faultsOfSecrets(vault).faults) output.warn(fault)
  return errors.length > 0 ? EXIT.failed : EXIT.done
}

export function secretsReveal(invocation: Invocation): void {
  const { env, output } = invocation
  const name = nameOperand(invocation)
  const { value, warning } = revealSecret(new Vault(vaultPlace(invocation)), env, name)
  if (warning) output.warn(warning)
  output.raw(value)
  if (isTerminal(1) && value.at(-1) !== 0x0a) output.raw('\n')
}
