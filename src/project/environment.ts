import { parseDotenvDocument } from '../formats/dotenv/read'
import { readText } from '../formats/file'
import { ParamsError } from '../system/errors'
import type { ProcessEnv } from './config'

const SPELLINGS = [
  ['prod', 'production'],
  ['dev', 'development'],
]

/** A variable's text. `constructor` and its kin are ordinary names, and so unset. */
export function variableIn(processEnv: ProcessEnv, name: string): string | undefined {
  const text: unknown = processEnv[name]
  return typeof text === 'string' ? text : undefined
}

/** For switches such as CI and PARAMS_SKIP. */
export function isSwitchedOn(value: string | undefined): boolean {
  return value !== undefined && !/^(?:|0|false|no|off)$/i.test(value)
}

export function environmentName(root: string, processEnv: ProcessEnv, given?: string): string {
  const name = given || processEnv.APP_ENV || processEnv.NODE_ENV || nameInDotenvFiles(root) || 'dev'
  // It becomes a part of file names.
  if (/^\w[\w.-]*$/.test(name)) return name
  throw new ParamsError(
    'CONFIG',
    "The environment's name (--env, APP_ENV or NODE_ENV) may hold only letters, digits, _, - and dots.",
  )
}

/** Every spelling of the environment, the given one last so that its files win. */
export function spellingsOf(name: string): string[] {
  const others = SPELLINGS.find((group) => group.includes(name))?.filter((other) => other !== name) ?? []
  return [...others, name]
}

export function isProductionInstall(processEnv: ProcessEnv, given?: string): boolean {
  const { npm_config_omit: omit = '', npm_config_include: include = '', npm_config_production: production } = processEnv
  if (/\bdev\b/.test(include) || production === 'false') return false
  return (
    /\bdev\b/.test(omit) || production === 'true' || spellingsOf(given ?? processEnv.NODE_ENV ?? '').includes('prod')
  )
}

function nameInDotenvFiles(root: string): string | undefined {
  const nameIn = (file: string): string | undefined => {
    const text = readText(root, file)?.text
    const value = text === undefined ? undefined : parseDotenvDocument(text, file).root.entries.get('APP_ENV')?.value
    return value?.kind === 'scalar' ? String(value.value) : undefined
  }
  const shared = nameIn('.env')
  return shared === 'test' ? shared : (nameIn('.env.local') ?? shared)
}
