import { plainData } from '../formats/json/data'
import { type Node, nodeOf, type Path, sameValue, textOf } from '../formats/tree'
import { inlineYaml } from '../formats/yaml/inline'
import { marksOfFile } from '../guesses/secrecy/marks'
import { MASK, type Mark, maskCredentials, masked } from '../guesses/secrecy/mask'
import { isSecretName, isSecretUnder } from '../guesses/secrecy/names'
import { nameOf } from '../project/names'
import type { FilePair } from '../sync/decision'
import { lazily } from '../system/lazily'

/** Returns a function that tells whether a key is marked secret or public, in the dist file or in the local one. */
export function marksOf({ settings, dist, local }: FilePair): (path: Path) => Mark {
  const markOf = lazily(() => marksOfFile(dist.schema, local, (path) => nameOf(settings, path)))
  return (path) => markOf()(path)
}

/** A value on one line, with every secret in it masked. */
export function displayValue(markOf: (path: Path) => Mark, path: Path, value: Node): string {
  const data = plainData(value)
  const safe = masked(data, path, markOf)
  if (safe === MASK) return MASK
  // The node itself keeps spellings and tags, so it is shown when nothing had to be hidden.
  return inlineYaml(sameValue(nodeOf(safe), nodeOf(data)) ? value : nodeOf(safe))
}

/** Whether what is typed for a key has to stay off the screen. `values` are those that it has, and its default. */
export function isTypedHidden(markOf: (path: Path) => Mark, path: Path, values: readonly Node[]): boolean {
  const known = values.filter((value) => value.kind !== 'map' && textOf(value) !== '')
  // An example's long random text, such as a client's id, says little about what will replace it.
  const hides = (value: Node): boolean =>
    isSecretUnder(path, textOf(value)) || maskCredentials(textOf(value)) !== textOf(value)
  const mark = markOf(path)
  return mark === undefined ? (known.length > 0 ? known.some(hides) : path.some(isSecretName)) : mark === 'secret'
}
