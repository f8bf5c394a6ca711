// Preloaded into a command to break its Nth change to the file system. FAULT is "N:CODE"; the code KILL kills it there.
// With "N+:CODE" every change from the Nth on fails, as on a full disk. FAULT_ONLY narrows it to one function.
const fs = require('node:fs')

const [, nth, onwards, code] = /^(\d+)(\+?):(\w+)$/.exec(process.env.FAULT)
const CHANGES = [
  'mkdirSync',
  'openSync',
  'writeSync',
  'writeFileSync',
  'fsyncSync',
  'fchmodSync',
  'fchownSync',
  'ftruncateSync',
  'renameSync',
  'unlinkSync',
  'rmdirSync',
  'rmSync',
]
const { writeSync } = fs
let count = 0

for (const name of process.env.FAULT_ONLY?.split(',') ?? CHANGES) {
  const original = fs[name]
  fs[name] = (...args) => {
    const isRead = name === 'openSync' && (args[1] ?? 'r') === 'r'
    const isOutput = name === 'writeSync' && args[0] <= 2
    if (!isRead && !isOutput && (++count === Number(nth) || (onwards && count > Number(nth)))) {
      writeSync(2, `[fault in ${name}]\n`)
      if (code === 'KILL') process.kill(process.pid, 'SIGKILL')
      throw Object.assign(new Error(code), { code })
    }
    return original(...args)
  }
}
