// What an example file's name says of the file that it is a model for.

import { isConfigFileName, unreadLanguageOf } from '../../formats/registry'
import { isKnownEnvironment } from '../../project/environment-names'

export interface ExampleName {
  /** `text` is in a format that we do not parse. */
  kind: 'dotenv' | 'config' | 'text'
  local: string
  /** For `.env.test.example`, `test`. */
  variant?: string | undefined
}

const WORDS = 'dist|example|sample|template|tmpl|tpl'
const MARK = new RegExp(`[._-](?:${WORDS})(?=$|[._-])|^(?:${WORDS})[._-]`, 'i')
const NOT_SETTINGS = /\.(?:mdx?|html?|s?css|png|jpe?g|gif|svg|pdf|zip|map|snap|bak|orig|swp|enc|gpg)$/i
const NAMES_SETTINGS =
  /(?:^|[._-])(?:app)?(?:conf|config|configuration|settings|parameters|secrets|credentials|env|local|options)(?:$|[._-])/i

/** True for a variant such as `test` or `production.local`, and false for `mysql`. */
export const namesEnvironment = (variant: string): boolean => isKnownEnvironment(variant.replace(/\.local$/, ''))

export function readExampleName(name: string): ExampleName | undefined {
  if (!MARK.test(name)) return undefined
  const local = name.replace(MARK, '').replace(/\.txt$/i, '')
  if (NOT_SETTINGS.test(local)) return undefined
  if (isConfigFileName(local)) return { kind: /compose/i.test(local) ? 'text' : 'config', local }
  if (unreadLanguageOf(local) || /\.(?:json5|sh|ps1|bat|py)$/i.test(local)) return { kind: 'text', local }
  if (/^\.?dev\.vars$/.test(local)) return { kind: 'dotenv', local: '.dev.vars' }
  const dotenv = /^[._-]?(?:dot)?env(?:[._-](.+))?$/i.exec(local)
  if (!dotenv) return { kind: local.endsWith('.env') ? 'dotenv' : 'text', local }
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

/** `config.js` and `.envrc` can only be an app's settings; `ecosystem.config.js` is another tool's. */
export function namesOnlySettings(local: string): boolean {
  return /^\.envrc$|^\.?(?:app[._-]?)?(?:config|conf|settings|secrets|credentials|env|local)(?:[._-]local)?\.\w+$/i.test(
    local,
  )
}

/** For sorting: the more usual the name, the lower its rank. */
export function rankOfExample(name: string): number {
  const word = WORDS.split('|').findIndex((each) => name.toLowerCase().includes(each))
  return word * 2 + (/\.(?:dist|example|sample|template)$/.test(name) ? 0 : 1)
}
