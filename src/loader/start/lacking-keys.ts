// The keys of a YAML or JSON dist file that a build would add to the local file.
import { mergeDocuments } from '../../formats/merge'
import { commentedOutKeys } from '../../formats/text/commented-keys'
import { childOf, type Document, type Mapping, type Node, type Path, startsWithPath } from '../../formats/tree'
import { mappedBindings, prefixedBindings } from '../../project/env-map'
import type { FileSettings } from '../../project/file-settings'
import { Schema } from '../../schema/schema'
import type { Variables } from '../../variables/variables'

export function lackingKeys(
  settings: FileSettings,
  dists: readonly Document[],
  local: Document,
  variables: Variables,
): Path[] {
  const [first] = dists as [Document]
  const dist = dists.length === 1 ? first.root : mergeDocuments(dists)
  const absent = absentKeys(settings, dist, local.root, [])
  if (absent.length === 0) return absent
  const supplied = [
    ...mappedBindings({ settings, dist, local: local.root }),
    ...prefixedBindings(settings, dist),
  ].filter(({ variable }) => variables.isInVault(variable) || Boolean(variables.valueOf(variable)))
  const isOff = settings.respectsCommentedOut ? commentedOutKeys(first, local) : undefined
  const schema = new Schema(dists)
  return absent.filter(
    (path) =>
      !supplied.some((binding) => startsWithPath(path, binding.path)) && !(isOff?.(path) && !schema.at(path).required),
  )
}

function absentKeys(settings: FileSettings, dist: Mapping, local: Node | undefined, parent: Path): Path[] {
  const topKeys = parent.length === 0 ? settings.parameterKeys : undefined
  const absent: Path[] = []
  for (const { key, value } of dist.entries.values()) {
    const own = childOf(local, key)?.value
    const looksInside =
      value.kind === 'map' &&
      value.entries.size > 0 &&
      value.tag === undefined &&
      (topKeys ? topKeys.includes(key) : settings.recursive && (!own || own.kind === 'map'))
    if (looksInside) for (const path of absentKeys(settings, value, own, [...parent, key])) absent.push(path)
    else if (!own) absent.push([...parent, key])
  }
  return absent
}
