import fs from 'node:fs'
import { execa } from 'execa'
import { REPOSITORY } from './command'

/** The user's own npm settings, without what `npm test` and CI add. */
export const npmEnv = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|CI$|NODE_ENV$|INIT_CWD$)/.test(name),
    ),
  )

export const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund']

export function npm(folder, args, options) {
  return execa('npm', args, { cwd: folder.root, env: npmEnv(), extendEnv: false, input: '', all: true, ...options })
}

/** Packs what is built already, from a copy: packing in place would rebuild dist/ under the other tests. */
export async function packInto(folder) {
  const { scripts: _, ...manifest } = JSON.parse(fs.readFileSync(`${REPOSITORY}/package.json`, 'utf8'))
  for (const name of manifest.files) fs.cpSync(`${REPOSITORY}/${name}`, folder.at(name), { recursive: true })
  folder.write({ 'package.json': manifest })
  const { stdout } = await npm(folder, ['pack', '--silent'])
  return folder.at(stdout.trim())
}

/** Installs a tool that is no dev dependency, as it is large or acts on the repository; returns its folder of commands. */
export async function installTool(spec, { scripts = false } = {}) {
  const root = `${REPOSITORY}/node_modules/.cache/tools/${spec.replace(/\W+/g, '-')}`
  if (!fs.existsSync(`${root}/done`)) {
    fs.mkdirSync(root, { recursive: true })
    fs.writeFileSync(`${root}/package.json`, '{}')
    await npm({ root }, [...INSTALL, `--ignore-scripts=${!scripts}`, spec])
    fs.writeFileSync(`${root}/done`, '')
  }
  return `${root}/node_modules/.bin`
}
