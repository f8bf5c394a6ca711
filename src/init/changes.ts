import { Checkout } from '../checkout/checkout'
import type { Finding } from '../findings/finding'
import type { FileWrite } from '../system/write'

/** What a part of `init` would do. The command joins the parts, and writes all of their files at once. */
export interface SetUpChanges {
  writes: FileWrite[]
  /** What the writes do, in words. */
  steps: string[]
  findings: Finding[]
}

export function joinChanges(parts: readonly Partial<SetUpChanges>[]): SetUpChanges {
  return {
    writes: parts.flatMap(({ writes = [] }) => writes),
    steps: parts.flatMap(({ steps = [] }) => steps),
    findings: parts.flatMap(({ findings = [] }) => findings),
  }
}

/** `init` sets a project up for developers, whatever environment it is run in. */
export function developerCheckout(root: string): Checkout {
  return new Checkout(root, { processEnv: {}, env: 'dev' })
}
