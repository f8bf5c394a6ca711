import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { PACKAGE } from './samples.mjs'

export const PEERS = {
  config: 'config@5.0.1',
  convict: 'convict@6.2.5',
  dotenv: 'dotenv@18.0.10',
  dotenvx: '@dotenvx/dotenvx@2.38.2',
}

/** Installs our own tarball and the peers side by side, so that each is found the way an app finds it. */
export function install(folder, peers) {
  const npm = (...args) =>
    execFileSync('npm', [...args, '--ignore-scripts', '--silent'], { cwd: folder, encoding: 'utf8' })
  fs.writeFileSync(path.join(folder, 'package.json'), '{}')
  const tarball = npm('pack', PACKAGE).trim().split('\n').at(-1)
  npm('install', '--no-audit', '--no-fund', `./${tarball}`, ...peers)
}
