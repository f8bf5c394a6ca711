import { type Command, JSON_OPTION, type Option } from '../command'
import { RECIPES_COMMANDS } from './recipes'
import { SECRETS_COMMANDS } from './secrets'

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
    options: { strict: { description: 'fail on warnings too' }, workspaces: WORKSPACES, json: JSON_OPTION },
    example: 'params check --json',
    load: () => import('./check'),
  },
  {
    name: 'init',
    operands: '[FILE]',
    summary: "Adopt the project's example files: add the hook, the configuration and ignore rules",
    options: {
      'dist-file': { value: 'EXAMPLE', description: 'the committed file that FILE is built from' },
      'no-interaction': { short: 'n', description: 'never ask; take the likeliest example' },
    },
    example: 'params init .env',
    load: () => import('./init'),
  },
  {
    name: 'get',
    operands: 'NAME',
    summary: 'Print one resolved value, even a secret',
    options: { json: JSON_OPTION },
    example: 'params get database.host',
    load: () => import('./get'),
  },
  {
    name: 'show',
    operands: '[FILTER]',
    summary: 'List the parameters, with secrets masked',
    options: {
      'env-vars': { description: 'list the variables instead, with default and real value' },
      reveal: { description: 'show secrets too' },
      json: JSON_OPTION,
    },
    example: 'params show mail',
    load: () => import('./show'),
  },
  {
    name: 'explain',
    operands: 'NAME',
    summary: 'Show where a value comes from, step by step',
    options: { json: JSON_OPTION },
    example: 'params explain database_url --env prod',
    load: () => import('./explain'),
  },
  {
    name: 'types',
    summary: 'Write TypeScript declarations for the parameters',
    options: { out: { value: 'FILE', description: 'write to this file instead of printing' } },
    example: 'params types --out src/parameters.d.ts',
    load: () => import('./types'),
  },
  {
    name: 'run',
    operands: '-- COMMAND...',
    summary: 'Run a command with the variables of the .env files and the vault',
    example: 'params run -- node server.js --watch',
    load: () => import('./run'),
  },
  {
    name: 'export',
    summary: 'Print every resolved value, secrets included',
    options: {
      format: { value: 'FORMAT', description: 'json (the default) or dotenv' },
      'env-vars': { description: 'print the loaded variables instead' },
    },
    example: 'params export --format dotenv',
    load: () => import('./export'),
  },
  {
    name: 'dump-env',
    operands: '[ENV]',
    summary: "Put an environment's .env files into one file, for a deploy",
    example: 'params dump-env prod',
    load: () => import('./dump-env'),
  },
  ...SECRETS_COMMANDS,
  ...RECIPES_COMMANDS,
]
