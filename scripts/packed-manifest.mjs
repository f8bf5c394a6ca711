// Usage: node scripts/packed-manifest.mjs trim|restore, before and after a pack.
//
// An install from a git URL needs "prepare", since git has no dist/. A tarball does not, and npm 11 and later would warn
// its users of that script. npm cannot pack another package.json than the one on disk, so that is trimmed meanwhile.
import fs from 'node:fs'

const WHOLE = 'package.json.whole'

// A pack that was cut short has left it.
if (fs.existsSync(WHOLE)) fs.renameSync(WHOLE, 'package.json')
if (process.argv[2] === 'trim') {
  const { scripts, devDependencies: _, ...manifest } = JSON.parse(fs.readFileSync('package.json', 'utf8'))
  fs.copyFileSync('package.json', WHOLE)
  fs.writeFileSync(
    'package.json',
    `${JSON.stringify({ ...manifest, scripts: { postpack: scripts.postpack } }, null, 2)}\n`,
  )
}
