import { MAX_SECRET_BYTES } from '../../../secrets/write/change'
import { ParamsError } from '../../../system/errors'
import { readInput } from '../../../system/input'
import { randomBytes } from '../../../system/random'
import { type Invocation, UsageError } from '../../command'
import { isTerminal } from '../../output'
import { openSession } from '../../prompts/session'

const RANDOM_LENGTH = 16

/** The value for `secrets set`; undefined if the person cancels. */
export async function readSecretValue({ cwd, operands, value, output }: Invocation): Promise<Buffer | undefined> {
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

async function ask(name: string): Promise<Buffer | undefined> {
  const session = await openSession(process.env)
  if (!session) throw new UsageError('There is no terminal to ask at. Give a FILE, - for standard input, or --random.')
  const answer = await session.text(`Value of ${name}`, true).finally(session.close)
  if (answer !== '') return answer === undefined ? undefined : Buffer.from(answer)
  throw new ParamsError(
    'MISSING_VALUE',
    'Nothing was typed, so nothing was stored. For an empty value, give an empty FILE.',
  )
}
