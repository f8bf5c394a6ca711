import type { Command } from '../../command'

export const SECRETS_COMMANDS: Command[] = []
