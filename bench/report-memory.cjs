const fs = require('node:fs')

process.on('exit', () => {
  // On Linux, getrusage would include the memory of the process that started this one.
  const status = fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'utf8') : ''
  fs.writeFileSync('peak-kilobytes', /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS))
})
