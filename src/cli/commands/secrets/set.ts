import { isDevelopmentOrTest } from '../../../project/environment-names'
import { readProject } from '../../../project/project'
import { isText, Vault, type VaultPlace } from '../../../secrets/vault'
import { planSet } from '../../../secrets/write/change'
import { refuseGenerations } from '../../../secrets/write/files'
import { attempt, ParamsError } from '../../../system/errors'
import { EXIT, type Invocation, UsageError } from '../../command'
import { nameOperand, noSuchSecret, vaultPlace, warnIfOverridden } from './common'
import { howAParameterGetsSecret, howTheAppGetsSecrets, loadsThroughUs } from './reach-the-app'
import { saveLocally, saveToVault } from './save'
import { readSecretValue } from './value'

export async function run(invocation: Invocation): Promise<number> {
  const { flag, output } = invocation
  const name = nameOperand(invocation)
  const place = vaultPlace(invocation)
  // What can be refused is refused before anyone types a value.
  const before = new Vault(place)
  if (flag('local') && !before.has(name))
    throw noSuchSecret(before, name, ' --local only overrides one: set it without --local first.')
  if (flag('keep-previous') && flag('local')) throw new UsageError('A local override has no generations.')
  if (flag('keep-previous')) refuseGenerations(before, name)
  const value = await readSecretValue(invocation)
  if (!value) return EXIT.cancelled
  await (flag('local') ? override : store)(place, name, value, invocation)
  const mark = encodingMark(value)
  if (mark)
    output.warn(
      `${name} ${mark}, which was kept. If it is text, save it as UTF-8 without a byte-order mark, and set it again.`,
    )
  if (
    value.length === 0 &&
    !flag('local') &&
    invocation.operands[1] !== undefined &&
    (before.has(name) || invocation.operands[1] === '-')
  )
    output.warn(
      `${name} is now empty, because nothing came in. If a command was to give the value, check that it works.`,
    )
  if (isText(value) && value.length > 0 && value.indexOf('\n') === value.length - 1)
    output.warn(`${name} ends in a line break, which was kept. To leave it out, use printf in place of echo.`)
  return EXIT.done
}

/** What Notepad and PowerShell's `>` put into a file. */
function encodingMark(value: Buffer): string | undefined {
  const start = value.toString('latin1', 0, 200)
  if (start.startsWith('\xef\xbb\xbf')) return 'starts with a byte-order mark'
  return /^(?:\xff\xfe|\xfe\xff|(?:[ -~\r\n]\0){2,}$|(?:\0[ -~\r\n]){2,}$)/.test(start) ? 'is in UTF-16' : undefined
}

async function store(place: VaultPlace, name: string, value: Buffer, invocation: Invocation): Promise<void> {
  const { flag, output } = invocation
  const keeps = flag('keep-previous')
  const { vault } = await saveToVault(place, output, (current) => planSet(current, new Map([[name, value]]), keeps))
  const [{ label }, ...earlier] = new Vault(place).sealed(name)
  const what = keeps
    ? `Added generation ${label?.id} of ${name} to`
    : vault.has(name)
      ? `Replaced ${name} in`
      : `Added ${name} to`
  const rest =
    earlier.length > 0 ? ` Earlier generations that stay: ${earlier.map((each) => each.label?.id).join(', ')}.` : ''
  output.info(`${what} the ${place.environment} vault.${rest}`)
  if (!isText(value))
    output.warn(
      `${name} is binary: "reveal" gives it back, but loading it as a variable fails. Set it as base64 for that.`,
    )
  const project = readProject(place.root)
  const isCopied = isDevelopmentOrTest(place.environment) && project.files.some(({ copiesSecrets }) => copiesSecrets)
  const forParameter = isCopied ? undefined : attempt(() => howAParameterGetsSecret(project, name))
  if (typeof forParameter === 'string') output.info(forParameter)
  else if (isCopied || (vault.names().length === 0 && !loadsThroughUs(project)))
    output.info(howTheAppGetsSecrets(project, place.environment))
  // What stands in the file is likely the last copy.
  if (!isCopied) warnIfOverridden(name, invocation)
}

async function override(place: VaultPlace, name: string, value: Buffer, invocation: Invocation): Promise<void> {
  const { output } = invocation
  if (!isText(value))
    throw new ParamsError('BINARY_SECRET', 'The value is binary, and a .env file holds only text. Encode it as base64.')
  const { files } = await saveLocally(place, invocation, (local) => local.planSet(new Map([[name, value.toString()]])))
  output.info(files.length > 0 ? `Set ${name} in ${files.join(' and ')}.` : `${name} has this local value already.`)
  if (value.length === 0) output.warn('An empty value overrides nothing: the vault wins over it.')
}
