import type { Scalar } from '../formats/tree'
import type { CauseAndFix } from '../system/errors'
import { memberOf } from './data'
import { constantIn } from './processors'
import { ProcessorError } from './processors/fault'

/** A tag that means nothing here leaves the value as it is. */
export function loadedValueOfTag(
  { tag, value }: Scalar,
  constants: () => Record<string, unknown>,
  fail: (code: string, explanation: CauseAndFix) => Error,
): unknown {
  if (tag === '!!binary') {
    if (/[^\s\w+/=]/.test(String(value))) throw fail('INVALID_VALUE', 'is tagged !!binary, but is not base64.')
    return Buffer.from(String(value), 'base64')
  }
  if (value === '' && tag !== '!!str')
    throw fail('INVALID_VALUE', ['is only a tag, since it starts with "!".', 'If it is text, quote it.'])
  try {
    if (tag === '!php/const') return constantIn(constants(), String(value))
    const [, name = '', member = ''] = (tag === '!php/enum' && /^(.+)::(\w+)(?:->value)?$/.exec(String(value))) || []
    return (name ? memberOf(memberOf(constants(), name), member) : undefined) ?? value
  } catch (error) {
    throw error instanceof ProcessorError ? fail(error.code, `${error.message}.`) : error
  }
}
