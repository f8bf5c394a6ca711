// Which environment this is, and which .env files it reads.
import { type Definition, definitionsIn, Expander } from '../formats/dotenv/expand'
import { type DotenvDocument, parseDotenvDocument } from '../formats/dotenv/read'
import { readText } from '../formats/text/text-file'
import type { ProcessEnv } from '../project/block'
import { spellingsOf, variableIn } from '../project/environment'
import { ParamsError } from '../system/errors'
import { statOf } from '../system/read'
import { definitionsInDump, readDump } from './dump'

export interface Cascade {
  environment: string
  /** Later ones win. */
  definitions: Definition[]
  /** None when the dumped file stands in for them. */
  documents: DotenvDocument[]
}

const namedOutside = (processEnv: ProcessEnv, given: string | undefined): string | undefined =>
  given || processEnv.APP_ENV || processEnv.NODE_ENV || undefined

export function environmentName(root: string, processEnv: ProcessEnv, given?: string): string {
  return checked(namedOutside(processEnv, given) ?? readCascade(root, processEnv).environment)
}

export function readCascade(root: string, processEnv: ProcessEnv, given?: string): Cascade {
  const dump = readDump(root)
  const environment = dump && checked(namedOutside(processEnv, given) ?? dump.environment)
  if (!environment || !spellingsOf(environment).includes(dump.environment))
    return readDotenvFiles(root, processEnv, given)
  return { environment, definitions: definitionsInDump(dump), documents: [] }
}

export function readDotenvFiles(root: string, processEnv: ProcessEnv, given?: string): Cascade {
  const documents: DotenvDocument[] = []
  const definitions: Definition[] = []
  const read = (name: string): boolean => {
    const file = readDotenvFile(root, name)
    if (file) documents.push(file)
    for (const definition of file ? definitionsIn(file) : []) definitions.push(definition)
    return file !== undefined
  }
  const nameSoFar = (): string => {
    const own = (): string | undefined =>
      new Expander(definitions, { real: (name) => variableIn(processEnv, name) }).fileValueOf('APP_ENV')
    return namedOutside(processEnv, given) ?? ((definitions.some(({ name }) => name === 'APP_ENV') && own()) || 'dev')
  }

  if (!read('.env')) read('.env.dist')
  // Tests should give everyone the same result, so they do without personal overrides.
  if (nameSoFar() !== 'test') read('.env.local')
  const environment = checked(nameSoFar())
  for (const suffix of environment === 'local' ? [] : ['', '.local']) {
    for (const spelling of spellingsOf(environment)) read(`.env.${spelling}${suffix}`)
  }
  return { environment, definitions, documents }
}

function readDotenvFile(root: string, name: string): DotenvDocument | undefined {
  // A folder called .env is a Python virtual environment, not a mistake.
  const file = statOf(root, name)?.isDirectory() === false ? readText(root, name) : undefined
  return file && parseDotenvDocument(file.text, name)
}

/** The name becomes a part of file names. */
function checked(name: string): string {
  if (/^\w[\w.-]*$/.test(name)) return name
  throw new ParamsError(
    'CONFIG',
    "The environment's name (--env, APP_ENV or NODE_ENV) may hold only letters, digits, _, - and dots.",
  )
}
