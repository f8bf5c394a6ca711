import { adviceOnNewSecret } from '../../../manage/secrets/advice'
import { noSuchSecret } from '../../../secrets/errors'
import { faultsOfValue } from '../../../secrets/faults'
import type { VaultPlace } from '../../../secrets/layouts/layout'
import { isText, Vault } from '../../../secrets/vault'
import { MAX_SECRET_BYTES, planSet } from '../../../secrets/write/change'
import { refuseGenerations } from '../../../secrets/write/files'
import { ParamsError } from '../../../system/errors'
import { randomBytes } from '../../../system/node'
import { readInput } from '../../../system/read-bytes'
import { cancel, type Invocation, UsageError } from '../../command'
import { isTerminal } from '../../output'
import { withSession } from '../../prompts/session'
import { nameOperand, vaultPlace } from './arguments'
import { saveLocally, saveToVault, warnIfOverridden } from './report'

const RANDOM_LENGTH = 16

export async function secretsSet(invocation: Invocation): Promise<void> {
  const { operands, flag, output } = invocation
  const name = nameOperand(invocation)
  const place = vaultPlace(invocation)
  // What can be refused is refused before anyone types a value.
  const before = new Vault(place)
  if (flag('local') && !before.has(name))
    throw noSuchSecret(before, name, ' --local only overrides one: set it without --local first.')
  if (flag('keep-previous') && flag('local')) throw new UsageError('A local override has no generations.')
  if (flag('keep-previous')) refuseGenerations(before, name)
  const value = await readValue(invocation)
  await (flag('local') ? setOverride : setInVault)(place, name, value, invocation)
  for (const fault of faultsOfValue(name, value)) output.warn(fault)
  const [, file] = operands
  if (value.length === 0 && !flag('local') && file !== undefined && (before.has(name) || file === '-'))
    output.warn(
      `${name} is now empty, because nothing came in. If a command was to give the value, check that it works.`,
    )
}

async function setInVault(place: VaultPlace, name: string, value: Buffer, invocation: Invocation): Promise<void> {
  const { env, flag, output } = invocation
  const keeps = flag('keep-previous')
  const { vault } = await saveToVault(place, output, (current) => planSet(current, new Map([[name, value]]), keeps))
  const [id, ...earlier] = new Vault(place).sealed(name).map(({ label }) => label?.id)
  const rest = earlier.length > 0 ? ` Earlier generations that stay: ${earlier.join(', ')}.` : ''
  const where = `the ${place.environment} vault.${rest}`
  if (keeps) output.info(`Added generation ${id} of ${name} to ${where}`)
  else output.info(vault.has(name) ? `Replaced ${name} in ${where}` : `Added ${name} to ${where}`)
  if (!isText(value))
    output.warn(
      `${name} is binary: "reveal" gives it back, but loading it as a variable fails. Set it as base64 for that.`,
    )
  const { advice, isCopied } = adviceOnNewSecret(vault, env, name)
  if (advice) output.info(advice)
  // What stands in the file is likely the last copy.
  if (!isCopied) warnIfOverridden(name, invocation)
}

async function setOverride(place: VaultPlace, name: string, value: Buffer, invocation: Invocation): Promise<void> {
  const { output } = invocation
  if (!isText(value))
    throw new ParamsError('BINARY_SECRET', 'The value is binary, and a .env file holds only text. Encode it as base64.')
  const { files } = await saveLocally(place, invocation, (local) => local.planSet(new Map([[name, value.toString()]])))
  output.info(files.length > 0 ? `Set ${name} in ${files.join(' and ')}.` : `${name} has this local value already.`)
  if (value.length === 0) output.warn('An empty value overrides nothing: the vault wins over it.')
}

async function readValue({ cwd, operands, value, output }: Invocation): Promise<Buffer> {
  const [name = '', file] = operands
  const random = value('random')
  if (random !== undefined && file !== undefined)
    throw new UsageError('Give a FILE or --random, not both. A length is written --random=N.')
  if (random !== undefined) return randomValue(random)
  if (file === undefined) return ask(name)
  if (file === '-' && isTerminal(0)) output.note('Type the value, which will be visible, and end it with Ctrl-D.')
  return readInput(cwd, file, file === '-' ? 'standard input' : 'the file that you named', MAX_SECRET_BYTES)
}

function randomValue(given: string): Buffer {
  const length = given === '' ? RANDOM_LENGTH : Number(given)
  if (!/^\d*$/.test(given) || length < 1 || length > MAX_SECRET_BYTES)
    throw new UsageError(`--random takes a whole number from 1 to ${MAX_SECRET_BYTES}.`)
  return Buffer.from(randomBytes(length).toString('base64url').slice(0, length))
}

async function ask(name: string): Promise<Buffer> {
  const answer = await withSession(async (session) => (await session.text(`Value of ${name}`, true)) ?? cancel())
  if (answer === undefined)
    throw new UsageError('There is no terminal to ask at. Give a FILE, - for standard input, or --random.')
  if (answer !== '') return Buffer.from(answer)
  throw new ParamsError(
    'MISSING_VALUE',
    'Nothing was typed, so nothing was stored. For an empty value, give an empty FILE.',
  )
}
