// Usage: npm run picture. Adopts a small project at a real terminal, and draws that terminal as docs/run.svg.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import pty from '@lydell/node-pty'
import xterm from '@xterm/headless'

const EXAMPLE = `PORT=3000
DATABASE_URL=postgres://localhost/shop
SENTRY_DSN=

# Signs the session cookie
SESSION_SECRET=changeme

# From the Stripe dashboard
STRIPE_SECRET_KEY=sk_test_xxxx
`
/** The end of the line to wait for, and what to type then. */
const DIALOGUE = [
  [/^\$$/, 'npx params init\r'],
  [/^\? Press Enter to agree/, '\r'],
  [/^\$$/, 'npm install\r'],
  [/^\? 1\/2/, '\r'],
  [/^\? 2\/2/, 'sk_test_51abc\r'],
  [/^\$$/, ''],
]
const COLUMNS = 88
const PALETTE = { 1: '#ff7b72', 2: '#7ee787', 3: '#e3b341', 6: '#79c0ff' }
const [CHARACTER_WIDTH, LINE_HEIGHT, MARGIN] = [8.4, 19, 16]

async function play(cwd, env) {
  const terminal = new xterm.Terminal({ cols: COLUMNS, rows: 50, allowProposedApi: true })
  const shell = pty.spawn('sh', ['-i'], { cwd, env: { ...env, PS1: '$ ', TERM: 'xterm' }, cols: COLUMNS, rows: 50 })
  shell.onData((data) => terminal.write(data))
  const screen = terminal.buffer.active
  try {
    for (const [awaited, keys] of DIALOGUE) {
      for (let tries = 0; !awaited.test(screen.getLine(screen.cursorY).translateToString().trimEnd()); tries++) {
        if (tries > 600) throw new Error(`the terminal never showed ${awaited}`)
        await sleep(100)
      }
      shell.write(keys)
      await sleep(500)
    }
    return Array.from({ length: screen.cursorY }, (_, row) => runsOf(screen.getLine(row)))
  } finally {
    shell.kill('SIGKILL')
  }
}

/** A line as stretches of one style. */
function runsOf(line) {
  const runs = []
  for (let column = 0; column < line.translateToString().trimEnd().length; column++) {
    const cell = line.getCell(column)
    const colour = cell.isDim() ? '#8b949e' : PALETTE[cell.isFgPalette() && cell.getFgColor()]
    const style = `${colour ? ` fill="${colour}"` : ''}${cell.isBold() ? ' font-weight="bold"' : ''}`
    if (runs.at(-1)?.style !== style) runs.push({ style, text: '' })
    runs.at(-1).text += cell.getChars() || ' '
  }
  return runs
}

function draw(lines) {
  const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
  const rows = lines.map((runs, row) => {
    const spans = runs.map(({ style, text }) => `<tspan${style}>${escaped(text)}</tspan>`).join('')
    return `<text x="${MARGIN}" y="${MARGIN + 14 + row * LINE_HEIGHT}" xml:space="preserve">${spans}</text>`
  })
  const [width, height] = [Math.ceil(COLUMNS * CHARACTER_WIDTH), lines.length * LINE_HEIGHT].map(
    (size) => size + 2 * MARGIN,
  )
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14" fill="#e6edf3">
<title>params init and npm install at a terminal</title>
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
${rows.join('\n')}
</svg>
`
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'params-picture-'))
try {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(?:npm_(?!config_registry)|CI$|NO_COLOR$|NODE_ENV$|INIT_CWD$)/.test(name),
  )
  const quiet = {
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_loglevel: 'error',
    npm_config_update_notifier: 'false',
  }
  const env = { ...Object.fromEntries(inherited), ...quiet }
  execFileSync('npm', ['pack', '--pack-destination', folder], { env })
  const [tarball] = fs.readdirSync(folder)
  fs.writeFileSync(path.join(folder, 'package.json'), '{\n  "name": "shop"\n}\n')
  fs.writeFileSync(path.join(folder, '.env.example'), EXAMPLE)
  execFileSync('npm', ['install', `./${tarball}`], { cwd: folder, env })
  fs.writeFileSync('docs/run.svg', draw(await play(folder, env)))
} finally {
  fs.rmSync(folder, { recursive: true, force: true })
}
