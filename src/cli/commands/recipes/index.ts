import type { Command } from '../../command'

export const RECIPES_COMMANDS: Command[] = []
