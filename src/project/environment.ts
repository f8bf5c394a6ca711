import type { ProcessEnv } from './block'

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
