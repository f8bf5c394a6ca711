import { ParamsError } from './errors'
import { runInForeground } from './programs'

/** It shares our terminal, since its hooks may ask questions. Returns false if the person cancels. */
export async function runPackageManager(command: readonly string[], cwd: string): Promise<boolean> {
  const outcome = await runInForeground(command, { cwd, env: process.env })
  if (outcome === 0) return true
  if (outcome === 'SIGINT' || outcome === 130) return false
  throw new ParamsError(
    'COMMAND_FAILED',
    `"${command.slice(0, 2).join(' ')}" ended with ${outcome}, so no recipe was touched. Fix what it reports and run again.`,
  )
}
