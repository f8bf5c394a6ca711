import { ParamsError } from '../system/errors'
import { placeAt } from './text'
import { MAX_DEPTH } from './tree'

export interface Source {
  file: string
  text: string
}

export function syntaxError(source: Source, offset: number, explanation: string, code = 'SYNTAX'): ParamsError {
  return new ParamsError(code, explanation, placeAt(source, offset))
}

export function duplicateKeyError(source: Source, key: string, first: number, second: number): ParamsError {
  const lines = `lines ${placeAt(source, first).line} and ${placeAt(source, second).line}`
  return syntaxError(source, second, `duplicate key "${key}", on ${lines}. Keep one of them.`, 'DUPLICATE_KEY')
}

export function tooDeepError(source: Source, offset: number): ParamsError {
  return syntaxError(source, offset, `values nest deeper than the limit of ${MAX_DEPTH} levels. Flatten them.`, 'LIMIT')
}

/** What a merge or a paste leaves behind. */
export function refuseStrayMarkers(source: Source): void {
  if (source.text.startsWith('```')) throw syntaxError(source, 0, 'a Markdown code fence. Delete the lines with ```.')
  if (!source.text.includes('<<<<<<<') && !source.text.includes('>>>>>>>')) return
  const marker = /^(?:<{7}|>{7})(?: |$)/m.exec(source.text)
  if (!marker) return
  const explanation = 'merge conflict markers. Keep the lines that you want and delete the markers.'
  throw syntaxError(source, marker.index, explanation, 'MERGE_CONFLICT')
}
