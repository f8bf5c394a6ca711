// The secrets with their local overrides, for `list` and `reveal`.
import { noSuchSecret } from '../../secrets/errors'
import { oncePerFile, openEach } from '../../secrets/every-secret'
import type { Label } from '../../secrets/layouts/layout'
import { openMovedCopy } from '../../secrets/moved'
import { inNaturalOrder } from '../../secrets/names'
import { isText, type Vault } from '../../secrets/vault'
import { ifPossible, type ParamsError } from '../../system/errors'
import { Overrides } from './overrides'

/** One generation of a secret. A value is undefined unless it is revealed, and could be opened. */
interface ListedSecret {
  name: string
  label: Label | undefined
  value: string | Buffer | undefined
  isOverridden: boolean
  override: string | undefined
}

export function listSecrets(
  vault: Vault,
  env: string | undefined,
  reveals: boolean,
): { secrets: ListedSecret[]; errors: ParamsError[] } {
  const names = inNaturalOrder(vault.names())
  const overrides = new Overrides(vault.place.root, env)
  const opened = openEach(reveals ? names : [], (name) => vault.generations(name))
  const expanded = openEach(reveals ? names : [], (name) => overrides.valueOf(name) ?? '')
  const secrets = names.flatMap((name) => {
    const labels = ifPossible(() => vault.sealed(name).map(({ label }) => label)) ?? [undefined]
    const override = expanded.values.get(name)
    return labels.map((label, index) => {
      const bytes = opened.values.get(name)?.[index]?.value
      const value = bytes && isText(bytes) ? bytes.toString() : bytes
      return { name, label, value, isOverridden: index === 0 && overrides.has(name) && override !== '', override }
    })
  })
  return { secrets, errors: oncePerFile([...opened.errors, ...expanded.errors]) }
}

/** With a warning where the value is not the vault's. */
export function revealSecret(vault: Vault, env: string | undefined, name: string): { value: Buffer; warning?: string } {
  if (!vault.has(name)) {
    const value = openMovedCopy(vault, name)
    if (!value) throw noSuchSecret(vault, name)
    return { value, warning: `The vault lacks ${name} here. This is the copy that "move-in" has kept.` }
  }
  const override = new Overrides(vault.place.root, env).valueOf(name)
  if (override === undefined) return { value: vault.bytes(name) }
  return { value: Buffer.from(override), warning: `This is the local override of ${name}, not the vault's value.` }
}
