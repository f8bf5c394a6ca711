// A recipe's manifest.json, in the format of Symfony Flex.
import type { Finding } from '../findings/finding'
import { isJsonObject, type JsonObject, parseJsonObject } from '../formats/json/data'
import { checkRules, isName, NAME_MAP, NAMES, type SettingRule } from '../project/setting-rules'
import { ParamsError } from '../system/errors'
import { isRecipeVersion } from './constraints'

export type RecipeVariables = Record<string, string | number | boolean | null>
/** Top-level section to its lines, or to a map that stands for them. */
export type ComposeSections = Record<string, string[] | JsonObject>

export const POSITIONS = ['top', 'bottom', 'after_target'] as const

export interface Addition {
  file: string
  content: string | string[]
  position: (typeof POSITIONS)[number]
  target?: string
  requires?: string | string[]
  warn_if_missing?: boolean
}

export interface RecipeManifest {
  aliases?: string[]
  version_aliases?: string[]
  conflict?: Record<string, string>
  bundles?: Record<string, string[]>
  'copy-from-recipe'?: Record<string, string>
  'copy-from-package'?: Record<string, string>
  env?: RecipeVariables
  dotenv?: Record<string, RecipeVariables>
  container?: JsonObject
  'rename-map'?: Record<string, string>
  'env-map'?: Record<string, string>
  makefile?: string[]
  'composer-scripts'?: Record<string, string>
  'composer-commands'?: Record<string, string | string[]>
  gitignore?: string[]
  dockerfile?: string[]
  'docker-compose'?: ComposeSections | Record<string, ComposeSections>
  'add-lines'?: Addition[]
  'post-install-output'?: string[]
}

type Test = (value: unknown) => boolean

const isText = (value: unknown): value is string => typeof value === 'string' && !value.includes('\0')
const isLine: Test = (value) => isText(value) && !/[\r\n]/.test(value)
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test)
const oneOrMore =
  (test: Test): Test =>
  (value) =>
    test(value) || listOf(test)(value)
/** PHP writes an empty object as []. */
const mapOf =
  (test: Test, key: RegExp = /^[^\0\r\n]+$/): Test =>
  (value) =>
    isJsonObject(value)
      ? Object.entries(value).every(([name, item]) => key.test(name) && test(item))
      : Array.isArray(value) && value.length === 0

const isScalar: Test = (value) => isText(value) || value === null || ['number', 'boolean'].includes(typeof value)
const isVariables = mapOf(isScalar, /^(?:#[^\0\r\n]*|[\w.-]+)$/)
const isSections = mapOf((value) => listOf(isText)(value) || isJsonObject(value), /^[\w.-]+$/)
const isAddition: Test = (value) =>
  isJsonObject(value) &&
  isName(value.file) &&
  oneOrMore(isText)(value.content) &&
  POSITIONS.some((position) => position === value.position) &&
  (value.position !== 'after_target' || isName(value.target)) &&
  oneOrMore(isName)(value.requires ?? [])

const LINES: SettingRule = { wanted: 'a list of lines', accepts: listOf(isText) }
const VARIABLES = 'variable names (letters, digits and _) or "#1" comments, each with a string'

const RULES: Record<keyof RecipeManifest, SettingRule> = {
  aliases: NAMES,
  version_aliases: {
    wanted: 'a list of versions such as "2.1"',
    accepts: listOf((value) => isText(value) && isRecipeVersion(value)),
  },
  conflict: NAME_MAP,
  bundles: { wanted: 'an object of modules, each with a list of environments', accepts: mapOf(NAMES.accepts) },
  'copy-from-recipe': { wanted: 'an object of paths, source to target', accepts: mapOf(isText) },
  'copy-from-package': { wanted: 'an object of paths, source to target', accepts: mapOf(isText) },
  env: { wanted: `an object of ${VARIABLES}`, accepts: isVariables },
  dotenv: { wanted: `an object of file suffixes, each holding ${VARIABLES}`, accepts: mapOf(isVariables, /^[\w.-]*$/) },
  container: { wanted: 'an object of parameters', accepts: mapOf(() => true) },
  'rename-map': NAME_MAP,
  'env-map': {
    wanted: "an object of parameters, each with a variable's name",
    accepts: mapOf((value) => isText(value) && /^[\w.-]+$/.test(value)),
  },
  makefile: LINES,
  'composer-scripts': { wanted: 'an object of commands, each with its kind', accepts: mapOf(isName) },
  'composer-commands': { wanted: 'an object of script names, each with a command', accepts: mapOf(oneOrMore(isName)) },
  gitignore: { wanted: 'a list of patterns, one line each', accepts: listOf(isLine) },
  dockerfile: LINES,
  'docker-compose': {
    wanted: 'an object of sections, each a list of lines, or an object of files that hold such sections',
    accepts: (value) => (namesComposeFiles(value) ? mapOf(isSections)(value) : isSections(value)),
  },
  'add-lines': {
    wanted: `a list of objects with "file", "content" and "position" (${POSITIONS.join(', ')}; the last needs "target")`,
    accepts: listOf(isAddition),
  },
  'post-install-output': LINES,
}

export function namesComposeFiles(value: unknown): value is Record<string, ComposeSections> {
  return isJsonObject(value) && Object.keys(value).some((key) => /\.ya?ml$/.test(key))
}

export function parseManifest(text: string, file: string): { manifest: RecipeManifest; findings: Finding[] } {
  const data = /^\s*\[\s*\]\s*$/.test(text) ? {} : parseJsonObject(text, file)
  if (isTooDeep(data, 0)) throw new ParamsError('LIMIT', ['it nests too deeply.', 'Flatten it.'], { file })
  return { manifest: data as RecipeManifest, findings: checkRules(data, RULES, 'the manifest', file) }
}

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return depth > 50 || Object.values(value).some((item) => isTooDeep(item, depth + 1))
}
