// Not a glob package: those `require` Node's modules, which fails in an app that is bundled as an ES module.
import { ifPossible } from './errors'
import { path } from './node'
import { listEntries, realPath } from './read'

/** The files that match the patterns, from `root` and sorted. A pattern that starts with `!` excludes. */
export function findFiles(root: string, patterns: readonly string[]): string[] {
  const picomatch = require('picomatch') as typeof import('picomatch')
  const isExcluded = picomatch(
    patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => path.posix.normalize(pattern.slice(1))),
  )
  const found = patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern) => {
      const scanned = picomatch.scan(path.posix.normalize(pattern), { unescape: true })
      const [base, glob] = scanned.isGlob
        ? [scanned.base, scanned.glob]
        : [path.posix.dirname(scanned.base), path.posix.basename(scanned.base)]
      const depth = glob.includes('**') ? Infinity : glob.split('/').length
      const fits = picomatch(glob)
      const names = filesBelow(path.resolve(root, base), depth, /(?:^|[/{,])\./.test(glob), [])
      return names.filter((name) => fits(name)).map((name) => path.posix.join(base, name))
    })
  return [...new Set(found)].filter((name) => !isExcluded(name)).sort()
}

/** `above` are the real folders on the way here, to which a link may lead back. */
function filesBelow(folder: string, depth: number, withHidden: boolean, above: readonly string[]): string[] {
  const real = ifPossible(() => realPath(folder, '.'))
  if (real === undefined || above.includes(real)) return []
  return (ifPossible(() => listEntries(folder, '.')) ?? []).flatMap(({ name, isFolder }) => {
    if (!isFolder) return name
    if (depth === 1 || name === 'node_modules' || (name.startsWith('.') && !withHidden)) return []
    return filesBelow(path.join(folder, name), depth - 1, withHidden, [...above, real]).map(
      (inner) => `${name}/${inner}`,
    )
  })
}
