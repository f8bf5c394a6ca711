import type { Finding } from '../findings/finding'
import { isJsonObject } from '../formats/json/data'
import {
  FORMAT_NAMES,
  type FormatName,
  formatOf,
  formatOfName,
  formatTitles,
  hasFormat,
  isDotenv,
  isFormatName,
  unreadLanguageOf,
} from '../formats/registry'
import type { Path } from '../formats/tree'
import { type CauseAndFix, ParamsError, startingWith } from '../system/errors'
import { path } from '../system/node'
import type { FileConfig } from './block'
import { BLOCK } from './manifest'
import { type Policy, policyOf } from './policy'
import { checkRules, FLAG, isName, NAME, NAME_MAP, NAMES, type SettingRule, SOME_NAMES, TEXT } from './setting-rules'

/** One local file, with every default filled in. Its paths start from the working directory. */
export interface FileSettings extends Policy {
  /** The folder of the package that configures it. */
  home: string
  /** Its place in the block. */
  index: number
  /** For dev, until `inEnvironment` has chosen another. */
  file: string
  /** The name as it is written, if it has `{env}`. */
  filePattern: string | undefined
  format: FormatName
  /** The layers, in order; each is a list of names of which the first that exists is taken. */
  distFiles: string[][]
  /** The top-level keys that hold parameters; undefined if the root does. */
  parameterKeys: string[] | undefined
  /** What a parameter's name leaves out of its path: the one `parameter-key`, or nothing. */
  base: Path
  envMap: [name: string, variable: string][]
  renameMap: [name: string, oldName: string][]
  description: string | undefined
  envPrefix: string | undefined
  envAllowEmpty: boolean
  strict: boolean
  devOnly: boolean
}

/** A local file in a format that we do not parse. It is copied from its example, and merged as text. */
export interface TextSettings extends Pick<FileSettings, 'home' | 'file' | 'devOnly'> {
  example: string
}

const PATHS: SettingRule = {
  wanted: 'a path or a list of paths',
  accepts: (value) => isName(value) || SOME_NAMES.accepts(value),
}

export const FILE_RULES: Record<keyof FileConfig, SettingRule> = {
  file: NAME,
  example: PATHS,
  'dist-file': PATHS,
  'parameter-key': { wanted: 'a string or false', accepts: (value) => value === false || isName(value) },
  'parameter-keys': SOME_NAMES,
  'keep-outdated': FLAG,
  'env-map': NAME_MAP,
  'rename-map': NAME_MAP,
  recursive: FLAG,
  description: TEXT,
  ask: { wanted: '"blanks" or a list of strings', accepts: (value) => value === 'blanks' || NAMES.accepts(value) },
  'sample-secrets': {
    wanted: '"everywhere" or "dev-only"',
    accepts: (value) => value === 'everywhere' || value === 'dev-only',
  },
  references: FLAG,
  'env-prefix': TEXT,
  'env-allow-empty': FLAG,
  'copy-secrets': FLAG,
  strict: FLAG,
  'dev-only': FLAG,
  format: {
    wanted: `one of ${[...FORMAT_NAMES, 'text'].map((name) => `"${name}"`).join(', ')}`,
    accepts: (value) => isFormatName(value) || value === 'text',
  },
}

const TEXT_SETTINGS = ['file', 'example', 'format', 'description', 'dev-only']

export function isDotenvExample(settings: FileSettings): boolean {
  return settings.isExample && isDotenv(settings)
}

export function readsVariables({ envMap, envPrefix }: FileSettings): boolean {
  return envMap.length > 0 || envPrefix !== undefined
}

export function hasLayerPerEnvironment({ distFiles }: FileSettings): boolean {
  return distFiles.flat().some((name) => name.includes('{env}'))
}

/** A path that was written on Windows works everywhere. */
export const withSlashes = (name: string): string => name.replaceAll('\\', '/')

/** A path of a package, from the working directory. */
export function fromHome(home: string, name: string): string {
  return home === '.' || path.isAbsolute(name) ? name : path.posix.join(home, name)
}

/** The name under which its package's `.params` folder knows a file. */
export function pathInPackage({ home, file }: Pick<FileSettings, 'home' | 'file'>): string {
  return path.isAbsolute(file) ? file : path.relative(home, file).split(path.sep).join('/')
}

/** `source` is the file that holds the block. */
export function readBlock(
  block: unknown,
  home: string,
  source: string,
): { files: FileSettings[]; textFiles: TextSettings[]; findings: Finding[] } {
  const findings: Finding[] = []
  const all = (Array.isArray(block) ? block : [block]).map((entry: unknown, index) => {
    const name = Array.isArray(block) ? `"${BLOCK}"[${index}]` : `"${BLOCK}"`
    const refuse = (explanation: CauseAndFix): ParamsError =>
      new ParamsError('CONFIG', startingWith(`${name} `, explanation), { file: source })
    if (!isJsonObject(entry)) throw refuse('must be an object such as { "file": "parameters.yml" }, or a list of them.')
    findings.push(...checkRules(entry, FILE_RULES, name, source))
    if (entry.file === undefined) throw refuse('needs "file": the path of the local file, such as "parameters.yml".')
    const config = entry as unknown as FileConfig
    return isTreatedAsText(config) ? textSettingsOf(config, home, refuse) : settingsOf(config, home, index, refuse)
  })
  return { files: all.filter((each) => 'format' in each), textFiles: all.filter((each) => 'example' in each), findings }
}

type Refuse = (explanation: CauseAndFix) => ParamsError

/** A Compose file is YAML, but one that got back each service that its owner took out would be of no use. */
export function isTreatedAsText({ file, example, format }: FileConfig): boolean {
  if (format !== undefined || example === undefined) return format === 'text'
  return !hasFormat(withSlashes(file)) || /compose[^\\/]*\.ya?ml$/i.test(file)
}

function textSettingsOf(config: FileConfig, home: string, refuse: Refuse): TextSettings {
  const { file, example } = config
  if (typeof example !== 'string' || file.includes('{env}'))
    throw refuse([`names ${file}, which is copied as text.`, 'Give it one "example", and no {env}.'])
  const forKeys = Object.keys(FILE_RULES).find((key) => key in config && !TEXT_SETTINGS.includes(key))
  if (forKeys)
    throw refuse([`has "${forKeys}", but ${file} is copied as text.`, 'Delete it, or say what "format" the file has.'])
  const inHome = (name: string): string => fromHome(home, withSlashes(name))
  return { home, file: inHome(file), example: inHome(example), devOnly: config['dev-only'] ?? false }
}

function settingsOf(config: FileConfig, home: string, index: number, refuse: Refuse): FileSettings {
  const inHome = (name: string): string => fromHome(home, withSlashes(name))
  const format = isFormatName(config.format) ? config.format : formatOfName(withSlashes(config.file))
  const isFlat = isDotenv({ format })
  const foreign = config.format ? undefined : unreadLanguageOf(config.file)
  if (foreign && !isFlat) {
    throw refuse([
      `names ${config.file}, but ${foreign.toUpperCase()} files are not supported.`,
      `Use a ${formatTitles()} file, or name its "example" to have it copied as text.`,
    ])
  }
  const { 'parameter-key': key, 'parameter-keys': keys } = config
  if (key !== undefined && keys) throw refuse(['has both "parameter-key" and "parameter-keys".', 'Keep one.'])
  if (isFlat && (key || keys))
    throw refuse(['has "parameter-key", but a .env file has no top-level key.', 'Delete it.'])
  if (config.example !== undefined && config['dist-file'] !== undefined)
    throw refuse(['has both "example" and "dist-file".', 'Keep one.'])
  const holder = key ?? usualParameterKey(config)
  const base = isFlat || holder === false || keys ? [] : [holder]
  const source = config.example ?? config['dist-file']
  const layers = source ? [source].flat().map((name) => [name]) : [formatOf({ format }).usualDistNames(config.file)]
  return {
    home,
    index,
    file: inHome(config.file).replaceAll('{env}', 'dev'),
    filePattern: config.file.includes('{env}') ? inHome(config.file) : undefined,
    format,
    distFiles: layers.map((names) => names.map(inHome)),
    parameterKeys: keys ?? (base.length > 0 ? base : undefined),
    base,
    ...policyOf(config, isFlat),
    envMap: Object.entries(config['env-map'] ?? {}),
    renameMap: Object.entries(config['rename-map'] ?? {}),
    description: config.description,
    envPrefix: config['env-prefix'],
    envAllowEmpty: config['env-allow-empty'] ?? false,
    strict: config.strict ?? false,
    devOnly: config['dev-only'] ?? false,
  }
}

/** An example is most often for a file that the app reads by itself, and that has its settings at the top. */
export function usualParameterKey({ file, example }: FileConfig): string | false {
  return (example === undefined || /(?:^|[\\/])parameters\.[^\\/]+$/.test(file)) && 'parameters'
}
