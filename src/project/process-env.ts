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

/** Whether the app is to be refused a start on settings that are out of step. */
export function checksAtStart(manifest: JsonObject, processEnv: ProcessEnv): boolean {
  return writtenSetting(manifest, 'check-at-start') === true && !isSwitchedOn(processEnv.PARAMS_SKIP_CHECK)
}
