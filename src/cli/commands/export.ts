import { isPlainObject } from '../../loader/data'
import { flattenToVariables, toDotenv, toJson } from '../../loader/export'
import { load } from '../../loader/load'
import { loadEnv } from '../../loader/load-env'
import { misreadByOthers } from '../../tools/dotenv-readers'
import { type Invocation, UsageError } from '../command'
import { warnIfOutOfStep, warnOfSources } from '../start-warnings'

export function run(invocation: Invocation): void {
  const { cwd, env, flag, value, output } = invocation
  warnOfSources(invocation, 'fail')
  warnIfOutOfStep(invocation, { except: 'NO_LOCAL_FILE' })
  const format = value('format') ?? 'json'
  if (format !== 'json' && format !== 'dotenv') throw new UsageError('--format is json or dotenv.')
  const section = value('section')
  if (section !== undefined && flag('env-vars')) throw new UsageError('Give --section or --env-vars, not both.')
  const variables = flag('env-vars') ? loadEnv({ cwd, env }) : undefined
  const data = variables ?? (section === undefined ? load({ cwd, env }).all() : load({ cwd, env }).section(section))
  if (format === 'json') output.raw(`${toJson(data, 2)}\n`)
  else {
    const flat = variables ?? flattenToVariables(isPlainObject(data) ? data : { [section ?? '']: data })
    output.raw(toDotenv(flat))
    output.report(misreadByOthers(invocation.root, undefined, Object.entries(flat)), 'start')
  }
}
