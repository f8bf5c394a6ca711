// The runs that happen at every install or start. The build tries each, and puts the modules that it loads into one
// file, since Node takes a toll for each file. A module that none of them loads gets a file of its own.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

const PROJECTS = {
  yaml: {
    'parameters.yml.dist': "parameters:\n  # Where it is\n  host: db.example.test\n  name: 'my shop'\n  port: 80\n",
  },
  references: { 'parameters.yml.dist': "parameters:\n  host: db.example.test\n  url: 'https://%host%/'\n" },
  annotated: { '.env.example': '# @required @type port\nPORT=80\n', '.env': 'PORT=80\n' },
  commented: { '.env.example': 'HOST=db.example.test\nPORT=80\n', '.env': 'HOST=db.example.test\n# PORT=81\n' },
  dotenv: { '.env.example': '# Where it is\nHOST=db.example.test\nNAME="my shop"\nCACHE_KEY=shop\n' },
  blanks: { '.env.example': '# Where it is\nHOST=db.example.test\nNOTE=\n# POOL=2\n' },
}

const INSTALL = { args: ['params.js', 'build'], env: { npm_lifecycle_event: 'postinstall' }, isFrequent: true }
const LOAD = { args: ['index.js'], code: '.load().all()' }

/**
 * For each bundle, the files to make, in order. Each takes what its runs load and no earlier one has taken.
 * Those of the frequent runs are then tuned function by function.
 */
export const COMMON_RUNS = {
  cli: {
    core: { projects: ['yaml'], ...INSTALL },
    dotenv: { projects: ['dotenv'], ...INSTALL },
    blanks: { projects: ['blanks', 'annotated'], ...INSTALL },
    // With an option, a build takes no short cut.
    'whole-build': {
      projects: ['yaml', 'blanks', 'commented'],
      ...INSTALL,
      args: ['params.js', 'build', '--env', 'dev'],
    },
    'first-build': { projects: ['yaml', 'dotenv'], args: ['params.js', 'build', '-n'], isFreshClone: true },
    check: { projects: ['yaml', 'dotenv'], args: ['params.js', 'check'] },
  },
  library: {
    core: { projects: ['yaml'], ...LOAD, isFrequent: true },
    references: { projects: ['references'], ...LOAD },
    dotenv: { projects: ['dotenv'], ...LOAD },
    production: { projects: ['yaml', 'dotenv'], ...LOAD, env: { NODE_ENV: 'production' } },
  },
  preload: {
    core: { projects: ['dotenv'], args: ['register.js'], isFrequent: true },
    check: { projects: ['dotenv'], args: ['register.js'], env: { NODE_ENV: 'production' }, isFrequent: true },
    annotations: { projects: ['annotated'], args: ['register.js'], isFrequent: true },
  },
}

/**
 * Does a run with the build in `folder`. Returns each file that it loads, with the offsets at which the functions end
 * that it calls. A run that fails tells less, which only costs speed.
 */
export function tryRun({ projects, args: [entry, ...args], code = '', env, isFreshClone }, folder) {
  return projects.flatMap((project) => {
    const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'params-build-'))
    const node = (words, env = {}) => spawnSync(process.execPath, words, { cwd, env })
    try {
      for (const [name, text] of Object.entries({ 'package.json': '{}', ...PROJECTS[project] }))
        fs.writeFileSync(path.join(cwd, name), text)
      // The runs only look whether a checkout is there.
      if (!isFreshClone) fs.mkdirSync(path.join(cwd, '.git'))
      for (const command of isFreshClone ? ['init'] : ['init', 'build']) node([path.join(folder, 'params.js'), command])
      const coverage = path.join(cwd, 'coverage')
      fs.mkdirSync(coverage)
      node(['-e', `require(process.argv[1])${code}`, path.join(folder, entry), ...args], {
        ...env,
        NODE_V8_COVERAGE: coverage,
      })
      return fs.readdirSync(coverage).flatMap((name) => filesIn(JSON.parse(fs.readFileSync(path.join(coverage, name)))))
    } finally {
      fs.rmSync(cwd, { recursive: true, force: true })
    }
  })
}

function filesIn(coverage) {
  return coverage.result
    .filter(({ url }) => url.startsWith('file:'))
    .map(({ url, functions }) => ({
      file: fileURLToPath(url),
      calledEnds: functions.flatMap(({ ranges: [whole] }) => (whole.count > 0 ? whole.endOffset : [])),
    }))
}
