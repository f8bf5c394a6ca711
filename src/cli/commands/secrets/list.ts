import { MASK } from '../../../guesses/secrecy/mask'
import { oncePerFile, openEach, unopenedSecrets } from '../../../secrets/every-secret'
import { inNaturalOrder } from '../../../secrets/names'
import { isText, Vault } from '../../../secrets/vault'
import { LocalSecrets } from '../../../variables/local-secrets'
import { EXIT, type Invocation } from '../../command'
import { displayLoaded } from '../../display'
import { printTable } from '../../table'
import { refuseWrongFolder, vaultPlace } from './common'

export function run(invocation: Invocation): number {
  const { flag, output } = invocation
  refuseWrongFolder(invocation)
  const vault = new Vault(vaultPlace(invocation))
  const names = inNaturalOrder(vault.names())
  if (names.length === 0) {
    output.info(`The ${vault.place.environment} vault has no secrets. Add one with "params secrets set NAME".`)
    return EXIT.done
  }
  const reveal = flag('reveal')
  const local = new LocalSecrets(invocation.root, invocation.env)
  const secrets = openEach(names, (name) => (reveal ? vault.generations(name).map(({ value }) => shown(value)) : []))
  const sealed = openEach(names, (name) => vault.sealed(name)).values
  const overrides = openEach(names, (name) => {
    if (!reveal) return local.has(name) ? MASK : ''
    const value = local.valueOf(name)
    return value === undefined ? '' : displayLoaded(value)
  })
  const rows = names.flatMap((name) =>
    (sealed.get(name) ?? [{ label: undefined }]).map(({ label }, index) => [
      name,
      reveal ? (secrets.values.get(name)?.[index] ?? '(error)') : MASK,
      index === 0 ? (overrides.values.get(name) ?? '(error)') : '',
      label ? `${label.id}, of ${label.date.slice(0, 10)}` : '',
    ]),
  )
  const headings = ['Secret', 'Value', 'Local value', ...(rows.some((row) => row[3]) ? ['Generation'] : [])]
  printTable(
    output,
    headings,
    rows.map((row) => row.slice(0, headings.length)),
  )

  const errors = oncePerFile([...secrets.errors, ...overrides.errors])
  for (const { message } of errors) output.error(message)
  for (const { code, message } of reveal ? [] : oncePerFile(unopenedSecrets(vault).values()))
    if (code !== 'NO_DECRYPTION_KEY') output.warn(message)
  return errors.length > 0 ? EXIT.failed : EXIT.done
}

function shown(value: Buffer): string {
  return displayLoaded(isText(value) ? value.toString() : value)
}
