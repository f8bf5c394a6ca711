// Usage: npm run bench [-- PATTERN], where `start-up` names the rows of start-jobs.mjs. Prints a Markdown table; ROUNDS
// sets the number of runs.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import buildJobs from './build-jobs.mjs'
import { install } from './install.mjs'
import { measure } from './measure.mjs'
import repositoryJobs from './repository-jobs.mjs'
import secretJobs from './secret-jobs.mjs'
import shapeJobs from './shape-jobs.mjs'
import startJobs from './start-jobs.mjs'

const rounds = Number(process.env.ROUNDS ?? 81)
const [pattern = ''] = process.argv.slice(2)
const bare = { name: 'node on an empty script', files: { 'empty.js': '' }, args: ['empty.js'] }
const all = [...startJobs, ...secretJobs, ...buildJobs, ...repositoryJobs, ...shapeJobs]
const jobs = [bare, ...(pattern === 'start-up' ? startJobs : all.filter(({ name }) => new RegExp(pattern).test(name)))]

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'params-bench-'))
try {
  install(
    scratch,
    jobs.flatMap(({ peer }) => peer ?? []),
  )
  for (const [index, job] of jobs.entries()) {
    job.cwd = path.join(scratch, String(index))
    for (const [name, content] of Object.entries(job.files)) {
      fs.mkdirSync(path.dirname(path.join(job.cwd, name)), { recursive: true })
      fs.writeFileSync(path.join(job.cwd, name), content)
    }
    job.prepare?.(job.cwd)
  }
  const results = measure(jobs, rounds)
  console.log(
    `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${rounds} rounds\n`,
  )
  console.log(
    '| work | median, ms | over bare Node, ms | times bare Node | peak memory, MB |\n| --- | ---: | ---: | ---: | ---: |',
  )
  for (const { job, ms, megabytes } of results) {
    const figures = [
      ms.toFixed(1),
      (ms - results[0].ms).toFixed(1),
      (ms / results[0].ms).toFixed(2),
      megabytes.toFixed(0),
    ]
    console.log(`| ${job.name} | ${figures.join(' | ')} |`)
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true })
}
