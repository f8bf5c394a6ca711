// loadEnv() leaves a receipt in the environment. From it a later load, in this process or in a child such as jest,
// tells what we put there from what is real, and so can choose another environment than the one that we assumed.

import type { ProcessEnv } from '../project/block'
import { variableIn } from '../project/process-env'
import { checksum, checksums } from '../system/checksum'

export const RECEIPT = 'PARAMS_LOADED'
/** Windows allows a variable 32,767 characters. Those past the limit pass for real ones. */
const MAX_ITEMS = 4000

export interface Receipt {
  environment: string
  /** Whether this project wrote it. Another project's variables are real to us. */
  isOwn: boolean
  /** Those that still have the value that we gave them. */
  names: Set<string>
}

/** `variables` is empty where the environment was chosen, since then nothing is to be taken back. */
export function receiptFor(
  root: string,
  environment: string,
  variables: readonly (readonly [string, string])[],
): string {
  const project = checksum(root)
  const items = checksums(variables.slice(0, MAX_ITEMS).map((pair) => itemOf(project, pair[0], pair[1])))
  return [environment, project, ...items].join(',')
}

export function readReceipt(root: string, processEnv: ProcessEnv): Receipt | undefined {
  const [environment, project, ...listed] = processEnv[RECEIPT]?.split(',') ?? []
  if (!environment || !project) return undefined
  const isOwn = project === checksum(root)
  const items = new Set(listed)
  const candidates = items.size === 0 ? [] : isOwn ? Object.keys(processEnv) : ['APP_ENV']
  const names = candidates.filter((name) =>
    items.has(checksum(itemOf(project, name, variableIn(processEnv, name) ?? ''))),
  )
  return { environment, isOwn, names: new Set(names) }
}

/** Windows gives a name back in the case that it was first set in. */
function itemOf(project: string, name: string, value: string): string {
  return `${project}${name.toUpperCase()}=${value}`
}
