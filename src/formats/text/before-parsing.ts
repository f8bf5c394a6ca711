import { type CauseAndFix, ParamsError } from '../../system/errors'
import { type Source, syntaxError } from './syntax-error'

const MAX_SEPARATORS = 1_000_000

/** Throws on what no format's parser should be given. */
export function checkBeforeParsing(source: Source): void {
  refuseStrayMarkers(source)
  if (source.text.length <= MAX_SEPARATORS) return
  // Each value needs a separator, and costs far more memory than its text.
  const separator = /\r\n?|[\n,[{]|[-?] /g
  for (let count = 0; separator.test(source.text); ) {
    if (++count <= MAX_SEPARATORS) continue
    const explanation: CauseAndFix = [
      'the file goes past the limit of 1,000,000 lines, commas, dashes and brackets.',
      'Split it.',
    ]
    throw new ParamsError('LIMIT', explanation, { file: source.file })
  }
}

/** What a merge or a paste leaves behind. */
function refuseStrayMarkers(source: Source): void {
  if (source.text.startsWith('```'))
    throw syntaxError(source, 0, ['a Markdown code fence.', 'Delete the lines with ```.'])
  if (!source.text.includes('<<<<<<<') && !source.text.includes('>>>>>>>')) return
  const marker = /^(?:<{7}|>{7})(?: |$)/m.exec(source.text)
  if (!marker) return
  const explanation: CauseAndFix = ['merge conflict markers.', 'Keep the lines that you want and delete the markers.']
  throw syntaxError(source, marker.index, explanation, 'MERGE_CONFLICT')
}
