import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { onTestFinished } from 'vitest'

export const DIST = 'parameters.yml.dist'
export const LOCAL = 'parameters.yml'

/** A YAML file with these lines under `parameters`. */
export const yaml = (...lines) => `parameters:\n${lines.map((line) => (line ? `  ${line}\n` : '\n')).join('')}`

/** A real folder with these files, removed when the test ends. An object is written as JSON. */
export function scratch(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'params-test-')))
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }))
  const at = (name) => path.join(root, name)
  const folder = {
    root,
    at,
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        if (content === undefined) continue
        const isData = typeof content !== 'string' && !(content instanceof Uint8Array)
        fs.mkdirSync(path.dirname(at(name)), { recursive: true })
        fs.writeFileSync(at(name), isData ? `${JSON.stringify(content, null, 2)}\n` : content)
      }
      return folder
    },
    read: (name) => fs.readFileSync(at(name), 'utf8'),
    exists: (name) => fs.existsSync(at(name)),
    mode: (name) => fs.statSync(at(name)).mode & 0o777,
    /** Every file's bytes and every folder, without .git. */
    tree() {
      const names = fs.readdirSync(root, { recursive: true }).filter((name) => !/^\.git(\/|$)/.test(name))
      const content = (name) => (fs.lstatSync(at(name)).isFile() ? fs.readFileSync(at(name), 'latin1') : null)
      return Object.fromEntries(names.sort().map((name) => [name, content(name)]))
    },
  }
  return folder.write(files)
}

/** A scratch folder whose package.json has this block, with `file` defaulting to parameters.yml. */
export function project(config, files) {
  const block = Array.isArray(config) ? config : { file: LOCAL, ...config }
  return scratch({ 'package.json': { name: 'app', private: true, 'incenteev-parameters': block }, ...files })
}

/** Without CI, NODE_ENV or npm's variables, which would change what the command does. */
export const cleanEnv = (folder, env) => ({ PATH: process.env.PATH, HOME: folder.root, TERM: 'xterm', ...env })
