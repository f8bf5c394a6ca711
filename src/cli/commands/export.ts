import { flattenToVariables, toDotenv, toJson } from '../../loader/export'
import { load } from '../../loader/load'
import { loadEnv } from '../../loader/load-env'
import { misreadByOthers } from '../../project/other-readers'
import { EXIT, type Invocation, UsageError } from '../command'
import { voiceDoubts, voiceStaleness } from '../doubts'

export function run(invocation: Invocation): number {
  const { cwd, env, flag, value, output } = invocation
  voiceDoubts(invocation, 'fail')
  voiceStaleness(invocation, 'NO_LOCAL_FILE')
  const format = value('format') ?? 'json'
  if (format !== 'json' && format !== 'dotenv') throw new UsageError('--format is json or dotenv.')
  const variables = flag('env-vars') ? loadEnv({ cwd, env }) : undefined
  if (format === 'json') output.raw(`${toJson(variables ?? load({ cwd, env }).all(), 2)}\n`)
  else {
    const flat = variables ?? flattenToVariables(load({ cwd, env }).all())
    output.raw(toDotenv(flat))
    output.findings(misreadByOthers(invocation.root, undefined, Object.entries(flat)))
  }
  return EXIT.done
}
