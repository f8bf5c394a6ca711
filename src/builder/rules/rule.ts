import type { Finding } from '../../findings/finding'
import type { Path } from '../../formats/tree'
import type { Supplier } from '../../project/key-suppliers'
import type { PlanInput } from '../plan/input'
import type { FilePlan } from '../plan/plan-file'

/** What a rule looks at: one file, as it is once its plan is carried out. */
export interface PlannedFile {
  input: PlanInput
  plan: FilePlan
  /** Where the app gets a variable from, if not from this file. */
  supplierOf: (variable: string) => Supplier | undefined
  supplierAt: (path: Path) => Supplier | undefined
  /** A build says some things only when they first appear. `check` says them each time. */
  onlyNew: boolean
}

export type Rule = (file: PlannedFile) => Finding[]
