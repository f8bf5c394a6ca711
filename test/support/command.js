// Runs the built command, so `npm run build` has to come first (`npm test` sees to that).
import { fileURLToPath } from 'node:url'
import { stripVTControlCharacters } from 'node:util'
import pty from '@lydell/node-pty'
import { execa, execaSync } from 'execa'
import { onTestFinished } from 'vitest'
import { cleanEnv } from './scratch'

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url))
export const COMMAND = fileURLToPath(new URL('../../dist/params.js', import.meta.url))

/** For what needs a process of its own, or the package as it ships. Otherwise see in-process.js. */
export async function paramsProcess(folder, args, { env, input = '', nodeOptions = [], ...options } = {}) {
  const { exitCode, signal, stdout, stderr } = await execa(process.execPath, [...nodeOptions, COMMAND, ...args], {
    cwd: folder.root,
    env: cleanEnv(folder, env),
    extendEnv: false,
    input,
    reject: false,
    stripFinalNewline: false,
    ...options,
  })
  return { exitCode, signal, stdout, stderr, said: stdout + stderr }
}

/** Runs code in a process of its own, in which `params` is the library and `REGISTER` the preload's path. */
export function node(folder, code, { env, ...options } = {}) {
  const start = `const params = require('${REPOSITORY}/dist/index.js'), REGISTER = '${REPOSITORY}/dist/register.js';`
  const settings = { cwd: folder.root, env: cleanEnv(folder, env), extendEnv: false, reject: false, ...options }
  return execa(process.execPath, ['-e', start + code], settings)
}

export function git(folder, ...args) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.test', '-c', 'init.defaultBranch=main']
  return execaSync('git', [...identity, ...args], { cwd: folder.root, env: cleanEnv(folder), extendEnv: false }).stdout
}

export function paramsAtTerminal(folder, args, env) {
  return atTerminal(folder, [process.execPath, COMMAND, ...args], cleanEnv(folder, env))
}

/** Starts a program on a real pseudo-terminal. */
export function atTerminal(folder, [file, ...args], env) {
  const child = pty.spawn(file, args, { cwd: folder.root, env, cols: 120, rows: 40 })
  let raw = ''
  let seen = 0
  let ended = false
  let onChange = () => {}
  child.onData((data) => {
    raw += data
    onChange()
  })
  const exit = new Promise((resolve) =>
    child.onExit(({ exitCode }) => {
      ended = true
      onChange()
      resolve(exitCode)
    }),
  )
  onTestFinished(() => ended || child.kill('SIGKILL'))
  const screen = () => stripVTControlCharacters(raw)
  const waitFor = (text) =>
    new Promise((resolve, reject) => {
      onChange = () => {
        const at = screen().indexOf(text, seen)
        if (at < 0 && !ended) return
        onChange = () => {}
        if (at < 0) return reject(new Error(`it ended without showing "${text}":\n${screen()}`))
        seen = at + text.length
        resolve()
      }
      onChange()
    })
  return {
    exit,
    screen,
    waitFor,
    raw: () => raw,
    kill: (signal) => child.kill(signal),
    /** Waits for the text, then sends the keys as they are. */
    async answer(text, keys) {
      await waitFor(text)
      child.write(keys)
    },
  }
}
