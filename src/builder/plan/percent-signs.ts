import { type Finding, findingAt } from '../../findings/finding'
import { type Node, type Path, textOf } from '../../formats/tree'
import { isSecretKey } from '../../guesses/secrecy/marks'
import { MASK } from '../../guesses/secrecy/mask'
import { maskCredentials } from '../../guesses/secrecy/shapes'
import { nameOf } from '../../project/names'
import { strayPercentSigns } from '../../schema/references'
import type { FilePair } from './input'

/** For a value that was typed or comes from a variable: the loader would take a password's percent signs for a reference. */
export function percentSignsIn({ settings, dist }: FilePair, path: Path, value: Node): Finding[] {
  if (settings.holdsVariables || !settings.references || dist.schema.at(path).secret) return []
  const text = textOf(value)
  const reference = strayPercentSigns(text)
  // Where it would be shown, it is likely meant as a reference.
  if (reference === undefined || (!isSecretKey(dist.schema, path) && maskCredentials(text, MASK).includes(reference)))
    return []
  const name = nameOf(settings, path)
  const cause = `load() reads the percent signs in "${name}" as a reference.`
  const fix = `If they are text, write "# @secret" above the key in ${dist.document.file}.`
  return [findingAt({ file: settings.file, name }, 'PERCENT_SIGNS', cause, fix)]
}
