// A dist file that lags behind the code.

import { type RatedFinding, rate } from '../../findings/finding'
import { readProject } from '../../project/project'
import { memberFolders } from '../../project/workspaces'
import { gitFields, gitOutput, requireRepository } from '../../system/git'
import { writeFiles } from '../../system/write'
import { workingTree } from '../diff/snapshot'
import { type Declared, type DistFile, declaredBy, unreferencedKeys } from './declared'
import { planFix, type Undeclared } from './fix'
import { isSetByHost } from './host-variables'
import { type Use, usesIn } from './sources'

export interface AuditReport {
  undeclared: Undeclared[]
  /** Keys whose name stands in no other tracked file. */
  unused: { file: string; name: string }[]
  /** Sources that could not be read. */
  skipped: RatedFinding[]
  /** What `--fix` has declared, and is no longer among the undeclared. */
  added: Undeclared[]
}

export function audit(root: string, fixes: boolean): AuditReport {
  requireRepository(root, '"params audit"')
  const tracked = [...new Set(gitFields(root, ['ls-files', '-z']))]
  const top = readProject(root)
  const tree = workingTree(root)
  const packages = [top, ...(memberFolders(top) ?? []).map((home) => readProject(root, { home }))].map((project) =>
    declaredBy(project, tree, tracked),
  )
  const { uses, skipped } = usesIn(root, tracked)

  const undeclared = new Map<string, Undeclared>()
  for (const { kind, name, file, line } of uses) {
    const scope = scopeOf(file, packages)
    if (scope.some((each) => (kind === 'variable' ? each.variables.has(name) : each.hasParameter(name)))) continue
    const distFile = placeFor(
      kind,
      scope.flatMap(({ dists }) => dists),
    )
    const id = JSON.stringify([kind, name, distFile])
    const entry = undeclared.get(id) ?? { kind, name, places: [], distFile }
    undeclared.set(id, entry)
    if (entry.places.at(-1)?.file !== file || entry.places.at(-1)?.line !== line) entry.places.push({ file, line })
  }
  const dists = packages.flatMap((each) => each.dists)
  const { writes, added } = planFix(root, dists, fixes ? [...undeclared.values()] : [])
  writeFiles(root, writes)
  const left = [...undeclared.values()].filter((entry) => !added.includes(entry))
  return { undeclared: left, added, unused: unusedKeys(root, dists), skipped: rate(skipped, 'check') }
}

/** Nearest first. The root's code, and a member with no dist file, such as a shared library, may serve any package. */
function scopeOf(file: string, packages: readonly Declared[]): Declared[] {
  const around = packages
    .filter(({ home }) => home === '.' || file.startsWith(`${home}/`))
    .sort((a, b) => b.home.length - a.home.length)
  return around[0]?.dists.length && around.length > 1 ? around : [...new Set([...around, ...packages])]
}

/** A comment would break a .json file for those who read it with JSON.parse. */
function placeFor(kind: Use['kind'], dists: readonly DistFile[]): string | undefined {
  const able = dists.filter(({ settings }) => settings.format !== 'json')
  return (able.find(({ settings }) => settings.holdsVariables === (kind === 'variable')) ?? able[0])?.document.file
}

/** By a search for the word, since a schema, a Compose file or a library's option may be what reads a key. */
function unusedKeys(root: string, dists: readonly DistFile[]): AuditReport['unused'] {
  const keys = dists.flatMap((dist) => unreferencedKeys(dist).map((name) => ({ file: dist.document.file, name })))
  const words = [...new Set(keys.map(({ name }) => name).filter((name) => /^[\w.-]+$/.test(name)))]
  const passedOver = [
    ...dists.map(({ document }) => `:(exclude,literal)${document.file}`).filter((each) => !each.includes('..')),
    ':!*.md',
    ':!*params-env.d.ts',
  ]
  const search = [
    'grep',
    '--no-color',
    '--no-line-number',
    '--no-column',
    '-IhowF',
    '-f',
    '-',
    '--',
    '.',
    ...passedOver,
  ]
  const found = words.length > 0 ? gitOutput(root, search, words.join('\n'))?.toString() : undefined
  const mentioned = new Set(found?.split('\n'))
  const searched = new Set(found === undefined ? [] : words)
  return keys.filter(({ name }) => searched.has(name) && !mentioned.has(name) && !isSetByHost(name, false))
}
