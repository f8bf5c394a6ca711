import type { JsonObject } from '../formats/json/data'
import type { ProcessEnv } from './block'
import { writtenSetting } from './manifest'

/** A variable's text. `constructor` and its kin are ordinary names, and so unset. */
export function variableIn(processEnv: ProcessEnv, name: string): string | undefined {
  const text: unknown = processEnv[name]
  return typeof text === 'string' ? text : undefined
}

/** For switches such as CI and PARAMS_SKIP. */
export function isSwitchedOn(value: string | undefined): boolean {
  return value !== undefined && !/^(?:|0|false|no|off)$/i.test(value.trim())
}

/** Whether the package manager leaves dev dependencies out; undefined if its settings do not say. */
export function omitsDevDependencies(processEnv: ProcessEnv): boolean | undefined {
  const setting = (name: string): string => {
    const variable = `npm_config_${name}`
    const inAnyCase = Object.keys(processEnv).find((other) => other.toLowerCase() === variable)
    return (processEnv[variable] ?? processEnv[inAnyCase ?? variable] ?? '').trim()
  }
  if (/\bdev\b/.test(setting('include')) || setting('production') === 'false') return false
  const omits = /\bdev\b/.test(setting('omit')) || setting('production') === 'true' || /^prod/.test(setting('only'))
  return omits || undefined
}

/** Whether the app is to be refused a start on settings that are out of step. */
export function checksAtStart(manifest: JsonObject, processEnv: ProcessEnv): boolean {
  return writtenSetting(manifest, 'check-at-start') === true && !isSwitchedOn(processEnv.PARAMS_SKIP_CHECK)
}
