import { type Command, JSON_OPTION, type Option } from '../command'
import { run as build } from './build'
import { RECIPES_COMMANDS } from './recipes'
import { SECRETS_COMMANDS } from './secrets'

const SECTION: Option = { description: 'NAME is another top-level block, or a path such as doctrine.dbal.url' }
const WORKSPACES: Option = { description: 'do it for each package of the monorepo' }

export const COMMANDS: Command[] = [
  {
    name: 'init',
    operands: '[FILE]',
    group: 'files',
    summary: "Adopt the project's example files, and add the hook",
    options: {
      'dist-file': { value: 'EXAMPLE', description: 'the committed file that FILE is built from' },
      'git-hooks': { description: 'also build after a merge, a checkout and a rebase' },
      'no-interaction': { short: 'n', description: 'never ask; take the likeliest example' },
    },
    example: 'params init .env',
    load: () => import('./init'),
  },
  {
    name: 'build',
    group: 'files',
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
    example: 'params build --reask "database_*"',
    // It is what the hook runs, so it comes with the command itself.
    load: async () => ({ run: build }),
  },
  {
    name: 'check',
    group: 'files',
    summary: 'Report missing, outdated and invalid values; write nothing',
    options: {
      strict: { description: 'fail on warnings too' },
      staged: { description: "instead, look for this machine's secrets in what is staged in git" },
      workspaces: WORKSPACES,
      json: JSON_OPTION,
    },
    example: 'params check --json',
    load: () => import('./check'),
  },
  {
    name: 'set',
    operands: 'NAME [VALUE|-]',
    group: 'files',
    summary: 'Change one value; without VALUE, ask for it',
    options: {
      default: { description: "take the dist file's default" },
      file: { value: 'FILE', description: 'the local file, where several have that name' },
    },
    example: 'params set database_port 5433',
    load: () => import('./set'),
  },
  {
    name: 'diff',
    operands: '[REF]',
    group: 'files',
    summary: 'Say what has changed since a revision, for those who deploy',
    options: { markdown: { description: 'print it for a pull request' }, json: JSON_OPTION },
    example: 'params diff origin/main --markdown',
    load: () => import('./diff'),
  },
  {
    name: 'audit',
    group: 'files',
    summary: 'Find what the code reads and no dist file declares',
    options: { fix: { description: 'add it to the dist file, as comments' }, json: JSON_OPTION },
    example: 'params audit --fix',
    load: () => import('./audit'),
  },
  {
    name: 'git-hook',
    operands: 'HOOK [ARGUMENT...]',
    summary: 'Build if git has changed a dist file; the git hooks call this',
    example: 'params git-hook post-merge',
    load: () => import('./git-hook'),
  },
  {
    name: 'get',
    group: 'values',
    operands: 'NAME',
    summary: 'Print one resolved value, even a secret',
    options: { section: SECTION, json: JSON_OPTION },
    example: 'params get database.host',
    load: () => import('./get'),
  },
  {
    name: 'show',
    group: 'values',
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
    group: 'values',
    operands: 'NAME',
    summary: 'Show where a parameter or variable comes from, step by step',
    options: { section: SECTION, json: JSON_OPTION },
    example: 'params explain database_url --env prod',
    load: () => import('./explain'),
  },
  {
    name: 'types',
    group: 'values',
    summary: 'Write TypeScript declarations for get() and process.env',
    options: { out: { value: 'FILE', mayEndBare: true, description: 'write, by default to src/params-env.d.ts' } },
    example: 'params types --out',
    load: () => import('./types'),
  },
  {
    name: 'run',
    group: 'values',
    operands: '-- COMMAND...',
    summary: 'Run a command with the variables of the .env files and vault',
    example: 'params run -- node server.js --watch',
    load: () => import('./run'),
  },
  {
    name: 'export',
    group: 'values',
    summary: 'Print every resolved value, secrets included',
    options: {
      format: { value: 'FORMAT', description: 'json (the default) or dotenv' },
      'env-vars': { description: 'print the loaded variables instead' },
      section: { value: 'NAME', description: 'print another top-level block instead' },
    },
    example: 'params export --format dotenv',
    load: () => import('./export'),
  },
  {
    name: 'dump-env',
    group: 'values',
    operands: '[ENV]',
    summary: "Put an environment's .env files into one file, for a deploy",
    example: 'params dump-env prod',
    load: () => import('./dump-env'),
  },
  ...SECRETS_COMMANDS,
  ...RECIPES_COMMANDS,
]
