import { plainData } from '../formats/json/data'
import { type Node, nodeOf, type Path, sameValue } from '../formats/tree'
import { inlineYaml } from '../formats/yaml/inline'
import type { Schema } from '../schema/schema'
import { MASK, masked } from '../schema/secrecy'

/** A value on one line, with every secret in it masked. */
export function displayValue(schema: Schema, path: Path, value: Node): string {
  const data = plainData(value)
  const safe = masked(data, (inner) => schema.isSecret(inner), path)
  if (safe === MASK) return MASK
  // The node itself keeps spellings and tags, so it is shown when nothing had to be hidden.
  return inlineYaml(sameValue(nodeOf(safe), nodeOf(data)) ? value : nodeOf(safe))
}
