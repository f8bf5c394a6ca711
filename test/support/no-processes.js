// Set-up for the unit tests: one that starts a process fails, and belongs with the others.
import childProcess from 'node:child_process'
import { syncBuiltinESMExports } from 'node:module'

for (const name of ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork'])
  childProcess[name] = () => {
    throw new Error('A unit test may not start a process. Take ".unit" out of the name of its file.')
  }
syncBuiltinESMExports()
