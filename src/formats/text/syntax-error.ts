import { ParamsError } from '../../system/errors'
import { MAX_DEPTH } from '../tree'
import { looksLikeShiftJis } from './encoding'
import { placeAt } from './lines'

export interface Source {
  file: string
  text: string
}

export function syntaxError(source: Source, offset: number, explanation: string, code = 'SYNTAX'): ParamsError {
  const place = placeAt(source, offset)
  // A broken quote is often only noticed a few lines on.
  const lines = code === 'SYNTAX' ? source.text.slice(Math.max(0, offset - 500), offset + 500).split(/[\r\n]/) : []
  const hint = lines.some(looksLikeShiftJis)
    ? 'the file looks like Shift-JIS, an encoding that is not read. Save it as UTF-8.'
    : undefined
  return new ParamsError(hint ? 'ENCODING' : code, hint ?? explanation, place)
}

export function duplicateKeyError(source: Source, key: string, first: number, second: number): ParamsError {
  const lines = `lines ${placeAt(source, first).line} and ${placeAt(source, second).line}`
  return syntaxError(source, second, `duplicate key "${key}", on ${lines}. Keep one of them.`, 'DUPLICATE_KEY')
}

export function tooDeepError(source: Source, offset: number): ParamsError {
  return syntaxError(source, offset, `values nest deeper than the limit of ${MAX_DEPTH} levels. Flatten them.`, 'LIMIT')
}

const MAX_SEPARATORS = 1_000_000

/** What no format's parser should be given. */
export function screen(source: Source): void {
  refuseStrayMarkers(source)
  if (source.text.length <= MAX_SEPARATORS) return
  // Each value needs a separator, and costs far more memory than its text.
  const separator = /\r\n?|[\n,[{]|[-?] /g
  for (let count = 0; separator.test(source.text); ) {
    if (++count <= MAX_SEPARATORS) continue
    const explanation = 'the file goes past the limit of 1,000,000 lines, commas, dashes and brackets. Split it.'
    throw new ParamsError('LIMIT', explanation, { file: source.file })
  }
}

/** What a merge or a paste leaves behind. */
function refuseStrayMarkers(source: Source): void {
  if (source.text.startsWith('```')) throw syntaxError(source, 0, 'a Markdown code fence. Delete the lines with ```.')
  if (!source.text.includes('<<<<<<<') && !source.text.includes('>>>>>>>')) return
  const marker = /^(?:<{7}|>{7})(?: |$)/m.exec(source.text)
  if (!marker) return
  const explanation = 'merge conflict markers. Keep the lines that you want and delete the markers.'
  throw syntaxError(source, marker.index, explanation, 'MERGE_CONFLICT')
}
