import { type CauseAndFix, ParamsError } from '../../system/errors'
import { MAX_DEPTH } from '../tree'
import { looksLikeShiftJis } from './code-pages'
import { placeAt } from './lines'

export interface Source {
  file: string
  text: string
}

export function syntaxError(source: Source, offset: number, explanation: CauseAndFix, code = 'SYNTAX'): ParamsError {
  const place = placeAt(source, offset)
  // A broken quote is often only noticed a few lines on.
  const lines = code === 'SYNTAX' ? source.text.slice(Math.max(0, offset - 500), offset + 500).split(/[\r\n]/) : []
  if (!lines.some(looksLikeShiftJis)) return new ParamsError(code, explanation, place)
  const cause = 'the file looks like Shift-JIS, an encoding that is not read.'
  return new ParamsError('ENCODING', [cause, 'Save it as UTF-8.'], place)
}

export function duplicateKeyError(source: Source, key: string, first: number, second: number): ParamsError {
  const lines = `lines ${placeAt(source, first).line} and ${placeAt(source, second).line}`
  return syntaxError(source, second, [`duplicate key "${key}", on ${lines}.`, 'Keep one of them.'], 'DUPLICATE_KEY')
}

export function tooDeepError(source: Source, offset: number): ParamsError {
  return syntaxError(
    source,
    offset,
    [`values nest deeper than the limit of ${MAX_DEPTH} levels.`, 'Flatten them.'],
    'LIMIT',
  )
}
