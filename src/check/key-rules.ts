// Applies the rules that stand in the table of findings to each key of a file.

import type { Draft } from '../builder/draft'
import { keyInDist, keyInLocal } from '../builder/subjects'
import { type Finding, findingAt } from '../findings/finding'
import { FINDINGS, type FindingCode, type KeyFacts, type Row } from '../findings/table'
import { nodeAt, textOf } from '../formats/tree'
import { nameOf, parametersIn } from '../project/names'
import { holdsReference } from '../schema/references'
import { hasBrowserPrefix } from '../tools/frameworks'

const RULES = Object.entries(FINDINGS).flatMap(([code, { findInKey }]: [string, Row]) =>
  findInKey ? { code: code as FindingCode, findInKey } : [],
)

export function keyRuleFindings({ input, plan }: Draft): Finding[] {
  const { settings, dist, liveEnvironment } = input
  return parametersIn(settings, dist.document.root).flatMap(({ path, value }) => {
    const own = nodeAt(plan.result, path)
    const key: KeyFacts = {
      name: nameOf(settings, path),
      value: own && !holdsReference(own) ? textOf(own) : undefined,
      defaultValue: textOf(value),
      annotations: dist.schema.at(path),
      hasBrowserPrefix: settings.holdsVariables && hasBrowserPrefix(path[0] ?? ''),
      liveEnvironment,
    }
    return RULES.flatMap(({ code, findInKey }) => {
      const words = findInKey(key)
      return words ? findingAt(keyInLocal(input, path) ?? keyInDist(input, path), code, ...words) : []
    })
  })
}
