import { shelfFile } from '../../../builder/shelf'
import { shelvingWrites } from '../../../builder/shelf-file'
import { applyPlan } from '../../../recipes/apply'
import { displacedSecrets } from '../../../recipes/changes/secrets'
import type { Plan } from '../../../recipes/plan'
import { writeFiles } from '../../../system/write'

/** A generated secret goes to the shelf before it leaves its file. */
export function carryOut(root: string, makePlan: () => Plan): Promise<Plan> {
  return applyPlan(root, makePlan, (plan) => {
    const secrets = displacedSecrets(plan)
    writeFiles(root, shelvingWrites(root, secrets, 'outdated'))
    for (const { entry, document } of secrets)
      plan.note('info', `The generated ${entry.key} of ${document.file} is kept in ${shelfFile('.')}.`)
  })
}
