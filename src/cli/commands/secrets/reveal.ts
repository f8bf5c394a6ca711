import { movedCopies, openMovedCopy } from '../../../secrets/moved'
import { Vault } from '../../../secrets/vault'
import { LocalSecrets } from '../../../variables/local-secrets'
import { EXIT, type Invocation } from '../../command'
import { isTerminal } from '../../output'
import { nameOperand, noSuchSecret, vaultPlace } from './common'

export function run(invocation: Invocation): number {
  const { output } = invocation
  const name = nameOperand(invocation)
  const vault = new Vault(vaultPlace(invocation))
  const moved = !vault.has(name) && movedCopies(vault.place).has(name) ? openMovedCopy(vault, name) : undefined
  if (!vault.has(name) && !moved) throw noSuchSecret(vault, name)
  if (moved) output.warn(`The vault lacks ${name} here. This is the copy that "move-in" has kept.`)
  const override = moved ? undefined : new LocalSecrets(invocation.root, invocation.env).valueOf(name)
  if (override !== undefined) output.warn(`This is the local override of ${name}, not the vault's value.`)
  const value = moved ?? (override === undefined ? vault.bytes(name) : Buffer.from(override))
  output.raw(value)
  if (isTerminal(1) && value.at(-1) !== 0x0a) output.raw('\n')
  return EXIT.done
}
