import { type Finding, findingAt } from '../findings/finding'
import { didYouMean } from '../findings/suggest'
import { isJsonObject, type JsonObject } from '../formats/json/data'
import { ParamsError } from '../system/errors'

/** What one setting may hold. */
export interface SettingRule {
  wanted: string
  accepts: (value: unknown) => boolean
}

export const isName = (value: unknown): value is string =>
  typeof value === 'string' && value !== '' && !value.includes('\0')
const isNames = (value: unknown): boolean => Array.isArray(value) && value.every(isName)

export const FLAG: SettingRule = { wanted: 'true or false', accepts: (value) => typeof value === 'boolean' }
export const TEXT: SettingRule = { wanted: 'a string', accepts: (value) => typeof value === 'string' }
export const NAME: SettingRule = { wanted: 'a string that is not empty', accepts: isName }
export const NAMES: SettingRule = { wanted: 'a list of strings', accepts: isNames }
export const SOME_NAMES: SettingRule = {
  wanted: 'a list of one or more strings',
  accepts: (value) => isNames(value) && (value as unknown[]).length > 0,
}
export const NAME_MAP: SettingRule = {
  wanted: 'an object whose values are strings',
  // PHP writes an empty object as [].
  accepts: (value) =>
    isJsonObject(value) ? Object.values(value).every(isName) : Array.isArray(value) && value.length === 0,
}

/** Throws at a wrong type, and returns a warning for each unknown key. `block` is what messages call the object. */
export function checkRules(
  values: JsonObject,
  rules: Record<string, SettingRule>,
  block: string,
  file: string,
  fixFor: (unknownKey: string) => string = () => '',
): Finding[] {
  const warnings: Finding[] = []
  for (const [key, value] of Object.entries(values)) {
    const rule = Object.hasOwn(rules, key) ? rules[key] : undefined
    if (!rule) {
      const cause = `"${key}" in ${block} is not a setting, and is ignored.`
      warnings.push(
        findingAt({ file }, 'UNKNOWN_SETTING', cause, fixFor(key) || didYouMean(key, Object.keys(rules)).trim()),
      )
    } else if (!rule.accepts(value))
      throw new ParamsError('CONFIG', `"${key}" in ${block} must be ${rule.wanted}.`, { file })
  }
  return warnings
}
