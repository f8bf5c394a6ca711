// The package manager that started this process, as its variables tell.
import type { ProcessEnv } from '../../project/block'
import { isSwitchedOn } from '../../project/process-env'

const RUNNERS: Record<string, string> = { npm: 'npx ', pnpm: 'pnpm exec ', yarn: 'yarn ', bun: 'bun run ' }

/** How to start us from the user's own shell, where the package manager's PATH is gone. */
export function paramsCommand(processEnv: ProcessEnv = process.env, assumed = ''): string {
  const [manager = assumed] = processEnv.npm_config_user_agent?.split('/') ?? []
  return `${RUNNERS[manager] ?? ''}params`
}

export function isInstall({ npm_lifecycle_event: event = '' }: ProcessEnv): boolean {
  return /^(?:(?:pre|post)?install|prepare)$/.test(event)
}

/** `prepare` also runs when a package is packed: to be published, or because it is installed from a git URL. */
export function isPacking(processEnv: ProcessEnv): boolean {
  const { npm_lifecycle_event: event, npm_command: command = '', _PACOTE_NO_PREPARE_: gitDependency } = processEnv
  return event === 'prepare' && (['pack', 'publish'].includes(command) || gitDependency !== undefined)
}

export interface HookHost {
  /** It gives the hook pipes, but leaves the terminal usable. Under npm and bun, it is not. */
  lendsTerminal: boolean
  /** It shows what the hook prints only if the hook fails. */
  hidesOutput: boolean
  /** It redraws the last lines of the terminal for as long as the hook runs. */
  spins: boolean
}

/** Undefined outside an install. */
export function hookHost(processEnv: ProcessEnv): HookHost | undefined {
  if (!isInstall(processEnv)) return undefined
  const [manager, major] = processEnv.npm_config_user_agent?.split(/[/.]/) ?? []
  const isNewYarn = manager === 'yarn' && Number(major) >= 2
  const spins = manager === 'pnpm' && Number(major) >= 12
  return { lendsTerminal: manager === 'pnpm' || isNewYarn, hidesOutput: spins || isNewYarn, spins }
}

/** Whether the package manager leaves dev dependencies out; undefined if its settings do not say. */
export function omitsDevDependencies(processEnv: ProcessEnv): boolean | undefined {
  const setting = (name: string): string => {
    const variable = `npm_config_${name}`
    const inAnyCase = Object.keys(processEnv).find((other) => other.toLowerCase() === variable)
    return (processEnv[variable] ?? processEnv[inAnyCase ?? variable] ?? '').trim()
  }
  if (/\bdev\b/.test(setting('include')) || setting('production') === 'false') return false
  const omits = /\bdev\b/.test(setting('omit')) || setting('production') === 'true' || /^prod/.test(setting('only'))
  return omits || undefined
}

/** yarn 1 hands its own arguments on. */
export function isToldNotToAsk({ npm_config_argv: argv = '', YARN_NON_INTERACTIVE }: ProcessEnv): boolean {
  return argv.includes('"--non-interactive"') || isSwitchedOn(YARN_NON_INTERACTIVE)
}
