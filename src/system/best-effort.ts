import { systemCode } from './errors'

/** Runs a clean-up step whose failure must not hide the real outcome. Returns whether it worked. */
export function bestEffort(step: () => void): boolean {
  try {
    step()
    return true
  } catch (error) {
    if (systemCode(error) === undefined) throw error
    return false
  }
}
