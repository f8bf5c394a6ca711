import type { Finding } from '../findings/finding'
import { isJsonObject, type JsonObject } from '../formats/json/data'
import { ParamsError } from '../system/errors'
import { FILE_RULES } from './file-settings'
import { checkRules, FLAG, NAME, NAME_MAP, NAMES, type SettingRule } from './setting-rules'

/** The `params` block of package.json, with every default filled in. */
export interface ProjectSettings {
  /** Names and paths (or globs) that `audit` leaves out. */
  auditIgnore: string[]
  dotenvCommands: boolean
  /** A further folder of .env files, such as a monorepo's root. */
  dotenvDir: string | undefined
  /** A module that exports the project's own processors and constants. */
  extensions: string | undefined
  /** Holds one folder for each environment. */
  secretsDir: string
  recipeRepositories: string[]
  /** Packages (names or globs) whose recipes need no consent. */
  allowRecipes: string[]
  declinedRecipes: string[]
  /** Placeholder to folder, as in `{ "CONFIG_DIR": "etc" }`. */
  recipePlaceholders: Record<string, string>
  /** Command to kind, as recipes have registered them. */
  autoScripts: Record<string, string>
  findings: Finding[]
}

export const PARAMS_RULES: Record<string, SettingRule> = {
  'check-at-start': FLAG,
  'share-with-worktrees': FLAG,
  'git-hooks': FLAG,
  'audit-ignore': NAMES,
  'dotenv-commands': FLAG,
  'dotenv-dir': NAME,
  extensions: NAME,
  'secrets-dir': NAME,
  'recipe-repositories': NAMES,
  'allow-recipes': NAMES,
  'declined-recipes': NAMES,
  'recipe-placeholders': NAME_MAP,
  'auto-scripts': NAME_MAP,
  // For the projects that install this one.
  recipe: NAME,
}

export function projectSettings({ params = {} }: JsonObject): ProjectSettings {
  if (!isJsonObject(params)) throw new ParamsError('CONFIG', '"params" must be an object.', { file: 'package.json' })
  const findings = checkRules(params, PARAMS_RULES, '"params"', 'package.json', (key) =>
    Object.hasOwn(FILE_RULES, key) ? 'Move it into the entry of its file, under "incenteev-parameters".' : '',
  )
  return {
    auditIgnore: (params['audit-ignore'] as string[] | undefined) ?? [],
    dotenvCommands: params['dotenv-commands'] === true,
    dotenvDir: params['dotenv-dir'] as string | undefined,
    extensions: (params.extensions as string | undefined)?.replaceAll('\\', '/'),
    secretsDir: (params['secrets-dir'] as string | undefined)?.replaceAll('\\', '/') ?? 'config/secrets',
    recipeRepositories: (params['recipe-repositories'] as string[] | undefined) ?? [],
    allowRecipes: (params['allow-recipes'] as string[] | undefined) ?? [],
    declinedRecipes: (params['declined-recipes'] as string[] | undefined) ?? [],
    recipePlaceholders: { ...(params['recipe-placeholders'] as Record<string, string> | undefined) },
    autoScripts: { ...(params['auto-scripts'] as Record<string, string> | undefined) },
    findings,
  }
}

const FOLDERS = {
  BIN_DIR: 'bin',
  CONF_DIR: 'conf',
  CONFIG_DIR: 'config',
  PUBLIC_DIR: 'public',
  SRC_DIR: 'src',
  VAR_DIR: 'var',
}

/** Replaces `%CONFIG_DIR%` and its kin. An unknown name stays, as it may be a parameter. */
export function placeholderExpander(own: Record<string, string>): (text: string) => string {
  const values = new Map(Object.entries({ ...FOLDERS, ...own }))
  const names = Array.from(values.keys(), (name) => name.replace(/\W/g, '\\$&'))
  const pattern = new RegExp(`%(${names.join('|')})%`, 'g')
  return (text) => text.replace(pattern, (_, name: string) => (values.get(name) ?? '').replace(/(?<=.)\/+$/, ''))
}
