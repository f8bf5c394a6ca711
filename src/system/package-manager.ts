import { runInForeground } from './child'
import { ParamsError } from './errors'

export const PACKAGE_MANAGERS = {
  pnpm: { lockFiles: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], add: 'add', remove: 'remove', dev: '--save-dev' },
  yarn: { lockFiles: ['yarn.lock'], add: 'add', remove: 'remove', dev: '--dev' },
  bun: { lockFiles: ['bun.lock', 'bun.lockb'], add: 'add', remove: 'remove', dev: '--dev' },
  npm: {
    lockFiles: ['package-lock.json', 'npm-shrinkwrap.json'],
    add: 'install',
    remove: 'uninstall',
    dev: '--save-dev',
  },
} as const

export type PackageManager = keyof typeof PACKAGE_MANAGERS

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
