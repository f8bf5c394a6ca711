import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { PACKAGE } from './samples.mjs'

const PEERS = ['config@5.0.1', 'convict@6.2.5', 'dotenv@18.0.10', '@dotenvx/dotenvx@2.38.2']
/** Our own last release. It is installed under the name `released`. */
export const RELEASE = 'd675ac6'

const npm = (cwd, ...args) => execFileSync('npm', [...args, '--silent'], { cwd, encoding: 'utf8' })
const pack = (folder, source) => `./${npm(folder, 'pack', '--ignore-scripts', source).trim().split('\n').at(-1)}`

/** Installs the peers and our own tarball side by side, so that each is found the way an app finds it. */
export function installPeers(folder) {
  const source = path.join(folder, 'release')
  fs.mkdirSync(source)
  const archive = execFileSync('git', ['archive', RELEASE], { cwd: PACKAGE, maxBuffer: 2 ** 28 })
  execFileSync('tar', ['x'], { cwd: source, input: archive })
  npm(source, 'ci')
  const released = `released@file:${path.join(source, pack(source, '.'))}`
  fs.writeFileSync(path.join(folder, 'package.json'), '{}')
  npm(folder, 'install', '--ignore-scripts', '--no-audit', '--no-fund', pack(folder, PACKAGE), released, ...PEERS)
}
