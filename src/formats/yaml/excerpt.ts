import { attempt, ParamsError } from '../../system/errors'
import { leadOf } from '../text/comments'
import { childOf, type Located, sameValue } from '../tree'
import { copyAfterColon, keySource, standsOnItsLines } from './copy'
import { inlineYaml, keyYaml } from './inline'
import { indentStep } from './layout'
import { parseYaml } from './read'

/** As it is written where that reads back the same; otherwise on one line. */
export function excerptYaml(located: Located): string {
  const { document, entry } = located
  const value = standsOnItsLines(located)
    ? copyAfterColon(located, { column: 0, step: indentStep(document) ?? 2 })
    : ` ${inlineYaml(entry.value)}`
  const text = [...leadOf(document, entry).lines, `${keySource(located)}:${value}`, ''].join('\n')
  const copy = attempt(() => parseYaml(text, document.file))
  const isFaithful = !(copy instanceof ParamsError) && sameValue(entry.value, childOf(copy.root, entry.key)?.value)
  return isFaithful ? text : `${keyYaml(entry.key)}: ${inlineYaml(entry.value)}\n`
}
