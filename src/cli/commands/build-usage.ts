import { type Command, JSON_OPTION, WORKSPACES_OPTION } from '../command'
import { run } from './build'

/** It stands apart from the other commands, so that an install does not load their table. */
export const BUILD_COMMAND: Command = {
  name: 'build',
  group: 'files',
  operands: '[NAME...]',
  summary: 'Add what each local file lacks, and ask for values',
  options: {
    'no-interaction': { short: 'n', description: 'never ask; take the defaults' },
    strict: { description: 'fail, instead of taking a default, when nobody can be asked' },
    'dry-run': { description: 'show the plan and write nothing' },
    'if-present': { description: 'skip a file whose example or dist file is absent' },
    reask: { description: 'ask again for the NAMEs (or globs), with the present value as default' },
    'accept-renames': { description: 'carry your values over to the keys that seem to replace theirs' },
    'mark-done': { value: 'FILE', description: "keep FILE as it is, and count its example's changes as dealt with" },
    workspaces: WORKSPACES_OPTION,
    json: JSON_OPTION,
  },
  example: 'params build --reask "database_*"',
  load: async () => ({ run }),
}
