// What is to be said of a file beyond its changes. The table of findings decides which rules a build and `check` apply.

import type { Checkout } from '../../checkout/checkout'
import { supplierBeside } from '../../checkout/suppliers'
import { type Finding, isReportedAt } from '../../findings/finding'
import type { FindingCode, Occasion } from '../../findings/table'
import type { Supplier } from '../../project/key-suppliers'
import type { Draft } from '../draft'
import { unreadableVariables } from '../environment-findings'
import { keyViewOf, lacksOrDropsKeys } from '../plan/input'
import { blanksLeft, unfilledKeys } from './blanks'
import { droppedKeys, likelyRenames } from './dropped-keys'
import { changedDefaults, changedForms, keysCommentedOut, keysMissingInMaps, lateRenames } from './keys'
import type { Rule } from './rule'
import { developmentValues, invalidValues, sampleSecrets, valuesOverVault } from './values'

const RULES: [FindingCode, Rule][] = [
  ['SWITCHED_OFF', keysCommentedOut],
  ['DROPPED_KEY', droppedKeys],
  ['LIKELY_RENAME', likelyRenames],
  ['LATE_RENAME', lateRenames],
  ['CHANGED_DEFAULT', changedDefaults],
  ['CHANGED_FORM', changedForms],
  ['MISSING_IN_MAP', keysMissingInMaps],
  ['UNFILLED', unfilledKeys],
  ['BLANK_LEFT', blanksLeft],
  ['INVALID_VALUE', invalidValues],
  ['DEVELOPMENT_VALUE', developmentValues],
  ['SAMPLE_SECRET', sampleSecrets],
  ['OWN_VALUE', valuesOverVault],
]

/** Those of the dist file's comments, of the plan itself, and of the rules. */
export function findingsOfDraft(checkout: Checkout, { input, plan, isOverride }: Draft, occasion: Occasion): Finding[] {
  if (isOverride) return plan.findings
  const supplierOf = (variable: string): Supplier | undefined => supplierBeside(checkout, input.settings, variable)
  const { supplierAt } = keyViewOf(input, supplierOf)
  const file = { input, plan, supplierOf, supplierAt, onlyNew: occasion === 'build' }
  // Somebody who has broken off is left in peace until the next build.
  const rules = input.isCancelled ? [] : RULES.filter(([code]) => isReportedAt(occasion, code))
  return [
    ...input.dist.schema.findings,
    ...plan.findings,
    ...rules.flatMap(([, rule]) => rule(file)),
    ...(lacksOrDropsKeys(plan.keys) ? unreadableVariables(checkout, input.settings) : []),
  ]
}
