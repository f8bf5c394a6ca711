import { type Command, JSON_OPTION, type Option } from '../command'

const WORKSPACES: Option = { description: 'do it for each package of the monorepo' }

export const COMMANDS: Command[] = [
  {
    name: 'build',
    operands: '[NAME...]',
    summary: 'Bring each local file in step with its dist file',
    options: {
      'no-interaction': { short: 'n', description: 'never ask; take the defaults' },
      strict: { description: 'fail, instead of taking a default, when nobody can be asked' },
      'dry-run': { description: 'show the plan and write nothing' },
      'if-present': { description: 'skip a file whose dist file is absent' },
      reask: { description: 'ask again for the NAMEs (or globs), with the present value as default' },
      workspaces: WORKSPACES,
      json: JSON_OPTION,
    },
    example: "params build --reask 'database_*'",
    load: () => import('./build'),
  },
  {
    name: 'check',
    summary: 'Report missing, outdated and invalid values; write nothing',
    options: { workspaces: WORKSPACES, json: JSON_OPTION },
    example: 'params check --json',
    load: () => import('./check'),
  },
  {
    name: 'init',
    operands: '[FILE]',
    summary: 'Add the hook, the configuration, an ignore rule and a starter dist file',
    example: 'params init .env',
    load: () => import('./init'),
  },
]
