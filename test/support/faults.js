import fs from 'node:fs'
import { fileURLToPath } from 'node:url'
import { expect } from 'vitest'
import { paramsProcess as params } from './command'

export const INJECT_FAULT = ['--require', fileURLToPath(new URL('inject-fault.cjs', import.meta.url))]

/** Out of space once, out of space for good, no permission, and killed. */
export const FAULTS = [':ENOSPC', '+:ENOSPC', ':EACCES', ':KILL']

/**
 * Runs the command once for each of its file operations, breaking that one, each time in a fresh folder from `prepare`.
 * `verify` gets the folder and the result.
 */
export async function breakEachOperation(fault, { prepare, args, options = {}, verify }) {
  const attempt = async (nth) => {
    const folder = await prepare()
    const result = await params(folder, args, {
      ...options,
      nodeOptions: INJECT_FAULT,
      env: { ...options.env, FAULT: nth + fault },
    })
    if (!result.stderr.includes('[fault in')) {
      expect(result.exitCode, result.said).toBe(0)
      return false
    }
    expect(result.said).not.toMatch(/Unexpected|^\s+at /m)
    await verify(folder, result)
    fs.rmSync(folder.root, { recursive: true })
    return true
  }
  let nth = 1
  while ((await Promise.all([attempt(nth), attempt(nth + 1)])).every(Boolean)) nth += 2
  expect(nth).toBeGreaterThan(4)
}
