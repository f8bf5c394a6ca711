import { type Finding, findingAt } from '../../findings/finding'
import { type Mapping, type Node, nodeAt, sameValue, textOf } from '../../formats/tree'
import { findName } from '../../project/names'
import type { PlanInput } from './plan-file'

/** A `rename-map` that came after the new key had got its default carries nothing over. Only the user knows which is meant. */
export function lateRenames({ settings, dist }: PlanInput, result: Mapping): Finding[] {
  const valueIn = (root: Mapping, name: string): Node | undefined => {
    const path = findName(settings, root, name)
    return path && nodeAt(root, path)
  }
  return settings.renameMap.flatMap(([name, oldName]) => {
    const [own, old, usual] = [valueIn(result, name), valueIn(result, oldName), valueIn(dist.document.root, name)]
    if (!own || !old || !sameValue(own, usual) || sameValue(old, own) || valueIn(dist.document.root, oldName)) return []
    if (old.kind === 'scalar' && textOf(old) === '') return []
    const cause = `"${name}" has its default, and your value is still under the old name "${oldName}".`
    return findingAt(
      { file: settings.file, name },
      'LATE_RENAME',
      cause,
      `Delete "${name}" and build again to carry it over, or delete "${oldName}".`,
    )
  })
}
