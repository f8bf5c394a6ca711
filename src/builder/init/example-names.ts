// What an example file's name says of the file that it is a model for.

import { isConfigFileName, unreadLanguageOf } from '../../formats/registry'
import { isKnownEnvironment } from '../../project/environment-names'

export interface ExampleName {
  /** `other` is a model for something that we cannot build. */
  kind: 'dotenv' | 'config' | 'other'
  local: string
  /** For `.env.test.example`, `test`. */
  variant?: string | undefined
}

const WORDS = 'dist|example|sample|template|tmpl|tpl'
const MARK = new RegExp(`[._-](?:${WORDS})(?=$|[._-])|^(?:${WORDS})[._-]`, 'i')
const NOT_SETTINGS = /\.(?:php|xml|md|sh|ps1|bat|bak|orig|swp|enc|gpg)$/i
const NAMES_SETTINGS =
  /(?:^|[._-])(?:app)?(?:conf|config|configuration|settings|parameters|secrets|credentials|env|local|options)(?:$|[._-])/i

/** True for a variant such as `test` or `production.local`, and false for `mysql`. */
export const namesEnvironment = (variant: string): boolean => isKnownEnvironment(variant.replace(/\.local$/, ''))

export function readExampleName(name: string): ExampleName | undefined {
  if (!MARK.test(name)) return undefined
  const local = name.replace(MARK, '').replace(/\.txt$/i, '')
  if (isConfigFileName(local)) return { kind: 'config', local }
  if (NOT_SETTINGS.test(local)) return undefined
  if (unreadLanguageOf(local) || /\.json5$/i.test(local))
    return namesSettings(local) ? { kind: 'other', local } : undefined
  const dotenv = /^[._-]?(?:dot)?env(?:[._-](.+))?$/i.exec(local)
  if (!dotenv) return /\.env$|^\.dev\.vars$/.test(local) ? { kind: 'dotenv', local } : undefined
  const [, variant] = dotenv
  // In env-example-mysql, the last word tells examples apart; it is no part of the local file's name.
  const isKindOfSetUp =
    variant !== undefined && name.endsWith(variant) && !namesEnvironment(variant) && variant !== 'local'
  return {
    kind: 'dotenv',
    local: variant && !isKindOfSetUp ? `.env.${variant}` : '.env',
    variant: variant === 'local' ? undefined : variant,
  }
}

/** `config.json` is an app's settings; `tsconfig.json` and `response.json` are not. */
export function namesSettings(local: string): boolean {
  return NAMES_SETTINGS.test(local.replace(/\.\w+$/, '')) && !/compose/i.test(local)
}

/** For sorting: the more usual the name, the lower its rank. */
export function rankOfExample(name: string): number {
  const word = WORDS.split('|').findIndex((each) => name.toLowerCase().includes(each))
  return word * 2 + (/\.(?:dist|example|sample|template)$/.test(name) ? 0 : 1)
}
