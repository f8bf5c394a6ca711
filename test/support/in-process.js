// Runs the command from the source, in the test's own process, which is ten times quicker than starting Node.
import fs from 'node:fs'
import { Readable } from 'node:stream'
import { vi } from 'vitest'
import { main } from '../../src/cli/main'
import { cleanEnv } from './scratch'

/** The working directory and the variables are the whole process's, so commands take turns. */
let previous = Promise.resolve()

/** These start a program that writes to the process's own output. */
const NEEDS_A_PROCESS = ['run', 'add', 'remove']

export async function params(folder, args, options = {}) {
  if (NEEDS_A_PROCESS.includes(args[0])) return (await import('./command')).paramsProcess(folder, args, options)
  const { env, input = '', cwd = folder.root, ...others } = options
  if (Object.keys(others).length > 0) throw new Error(`${Object.keys(others)} needs paramsProcess`)
  const result = previous.then(() => run(cwd, args, cleanEnv(folder, env), input))
  previous = result.catch(() => {})
  return result
}

/** The findings of `params check --json`, each as `CODE name`. */
export async function checked(folder, { args = [], ...options } = {}) {
  const { stdout } = await params(folder, ['check', '--json', ...args], options)
  return JSON.parse(stdout).findings.map(({ code, name }) => `${code} ${name ?? ''}`.trim())
}

async function run(cwd, args, env, input) {
  const before = { cwd: process.cwd(), env: { ...process.env } }
  const printed = { 1: [], 2: [] }
  const { writeSync } = fs
  const spies = [
    vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from([Buffer.from(input)])),
    vi.spyOn(fs, 'writeSync').mockImplementation((descriptor, bytes, ...rest) => {
      if (!printed[descriptor]) return writeSync(descriptor, bytes, ...rest)
      printed[descriptor].push(bytes)
      return bytes.length
    }),
  ]
  try {
    enter({ cwd, env })
    const exitCode = await main(args)
    const [stdout, stderr] = [1, 2].map((descriptor) => Buffer.concat(printed[descriptor]).toString())
    return { exitCode, stdout, stderr, said: stdout + stderr }
  } finally {
    enter(before)
    for (const spy of spies) spy.mockRestore()
  }
}

function enter({ cwd, env }) {
  process.chdir(cwd)
  for (const name of Object.keys(process.env)) delete process.env[name]
  for (const [name, value] of Object.entries(env)) if (value !== undefined) process.env[name] = value
}
