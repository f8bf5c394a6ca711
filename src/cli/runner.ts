const RUNNERS: Record<string, string> = { npm: 'npx ', pnpm: 'pnpm exec ', yarn: 'yarn ', bun: 'bun run ' }

/** How to start us from the user's own shell, where the package manager's PATH is gone. */
export function paramsCommand(): string {
  const [manager = ''] = process.env.npm_config_user_agent?.split('/') ?? []
  return `${RUNNERS[manager] ?? ''}params`
}
