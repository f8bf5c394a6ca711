import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

const MEMORY_PROBE = fileURLToPath(new URL('report-memory.cjs', import.meta.url))

/**
 * Runs the jobs in turn, round after round, so that a slow spell of the machine hits them all alike.
 * Gives each job's median wall time and its peak memory.
 */
export function measure(jobs, rounds) {
  const times = jobs.map(() => [])
  for (const job of jobs) job.verify?.(runOnce(job).stdout, job.cwd)
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries())
      if (round % (job.everyNthRound ?? 1) === 0) times[index].push(runOnce(job).ms)
  }
  return jobs.map((job, index) => ({ job, ms: median(times[index]), megabytes: peakMemory(job) }))
}

function runOnce({ name, cwd, args, env, reset, exitCode = 0 }, nodeOptions = []) {
  reset?.(cwd)
  const start = process.hrtime.bigint()
  // A bare environment: NODE_EXTRA_CA_CERTS alone triples Node's start-up, and would hide ours.
  const result = spawnSync(process.execPath, [...nodeOptions, ...args], {
    cwd,
    env: { PATH: process.env.PATH, HOME: cwd, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  })
  const ms = Number(process.hrtime.bigint() - start) / 1e6
  if (result.status !== exitCode) throw new Error(`"${name}" failed: ${result.stderr}${result.stdout}`)
  return { ms, stdout: exitCode === 0 ? result.stdout : result.stderr }
}

function peakMemory(job) {
  runOnce(job, ['--require', MEMORY_PROBE])
  return Number(fs.readFileSync(path.join(job.cwd, 'peak-kilobytes'), 'utf8')) / 1024
}

function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)]
}
