// A dist file that lags behind the code.

import { Checkout } from '../../checkout/checkout'
import { type RatedFinding, rate, type Subject } from '../../findings/finding'
import { reparsed } from '../../formats/edit-document'
import { formatOf } from '../../formats/registry'
import { isLineBreak, lineBreakOf } from '../../formats/text/lines'
import { bytesFor } from '../../formats/text/text-file'
import { sameValue } from '../../formats/tree'
import { nameMatcher } from '../../project/names'
import { type Project, readProject } from '../../project/project'
import { projectSettings } from '../../project/project-settings'
import { withMembers } from '../../project/workspaces'
import { gitFields, gitOutput, requireRepository } from '../../system/git'
import type { FileWrite } from '../../system/write'
import { isSetByHost } from '../../tools/host-variables'
import { DeclaredNames, type DistFile, unreferencedKeys } from './declared-names'
import { type SourcePlace, type Use, usesIn } from './sources'

export interface Undeclared extends Pick<Use, 'kind' | 'name'> {
  places: Pick<Use, 'file' | 'line'>[]
  /** Where `--fix` puts it; undefined if no dist file can take a comment. */
  distFile: string | undefined
}

export interface AuditReport {
  undeclared: Undeclared[]
  /** Keys whose name stands in no other tracked file. */
  unused: { file: string; name: string }[]
  /** Sources that could not be read. */
  skipped: RatedFinding[]
  /** From here the variables go somewhere that cannot be followed, so more may be read. */
  notFollowed: SourcePlace[]
  /** What `--fix` has declared, and is no longer among the undeclared. */
  added: Undeclared[]
}

/** The writes are those of `--fix`. */
export function audit(root: string, fixes: boolean): { report: AuditReport; writes: FileWrite[] } {
  requireRepository(root, '"params audit"')
  const tracked = [...new Set(gitFields(root, ['ls-files', '-z']))]
  const checkout = new Checkout(root, { processEnv: {} })
  const projects = withMembers(readProject(root))
  const declared = new DeclaredNames(checkout, projects, tracked)
  const isIgnored = ignoredBy(projects)
  const { uses, defined, lost, skipped } = usesIn(root, tracked)
  // A configuration that passes a variable on under its own name reads it too.
  const passedOn = new Set(uses.map(({ file, name }) => `${file} ${name}`))
  for (const { file, name } of defined) if (!passedOn.has(`${file} ${name}`)) declared.declare(file, [name])

  const undeclared = new Map<string, Undeclared>()
  for (const use of uses.filter((each) => !declared.declares(each) && !isIgnored(each))) {
    const { kind, name, file, line } = use
    const distFile = declared.distFileFor(use)
    const id = JSON.stringify([kind, name, distFile])
    const entry = undeclared.get(id) ?? { kind, name, places: [], distFile }
    undeclared.set(id, entry)
    if (entry.places.at(-1)?.file !== file || entry.places.at(-1)?.line !== line) entry.places.push({ file, line })
  }
  const { writes, added } = planFix(checkout, declared.dists, fixes ? [...undeclared.values()] : [])
  const isReported = (subject: Subject): boolean => !isIgnored(subject)
  const report = {
    undeclared: [...undeclared.values()].filter((entry) => !added.includes(entry)),
    added,
    unused: unusedKeys(root, declared.dists).filter(isReported),
    skipped: rate(skipped.filter(isReported), 'check'),
    notFollowed: lost.filter(isReported),
  }
  return { report, writes }
}

/** A package's `audit-ignore` holds for its own files, and the root's for all. A folder stands for all that is in it. */
function ignoredBy(projects: readonly Project[]): (subject: Subject) => boolean {
  const lists = projects.map(({ home, manifest }) => ({
    start: home === '.' ? '' : `${home}/`,
    matches: nameMatcher(projectSettings(manifest).auditIgnore.map((pattern) => pattern.replace(/^\.\/|\/$/g, ''))),
  }))
  return ({ file = '', name }) =>
    lists.some(({ start, matches }) => {
      const parts = file.slice(start.length).split('/')
      const paths = parts.map((_, index) => parts.slice(0, index + 1).join('/'))
      return file.startsWith(start) && [name ?? [], paths].flat().some(matches)
    })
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
  const options = ['--no-color', '--no-line-number', '--no-column', '-IhowF']
  const search = ['grep', ...options, '-f', '-', '--', '.', ...passedOver]
  const found = words.length > 0 ? gitOutput(root, search, words.join('\n'))?.toString() : undefined
  const mentioned = new Set(found?.split('\n'))
  const searched = new Set(found === undefined ? [] : words)
  return keys.filter(({ name }) => searched.has(name) && !mentioned.has(name) && !isSetByHost(name, false))
}

/**
 * Each name becomes a comment at the end of its dist file: as a key, it would give the app an empty text where it gets
 * `undefined` now. `added` are those that found a place.
 */
function planFix(
  checkout: Checkout,
  dists: readonly DistFile[],
  undeclared: readonly Undeclared[],
): { writes: FileWrite[]; added: Undeclared[] } {
  const plan: ReturnType<typeof planFix> = { writes: [], added: [] }
  for (const [file, { settings, document }] of new Map(dists.map((dist) => [dist.document.file, dist]))) {
    // Any other name could end its comment.
    const own = undeclared.filter(({ distFile, name }) => distFile === file && /^[A-Za-z_][\w.-]*$/.test(name))
    const lines = own.map(({ kind, name }) =>
      kind === 'variable' || formatOf(settings).variableOf([name]) ? `# ${name}=` : `# ${name}: ~`,
    )
    const lineBreak = lineBreakOf(document.text)
    const start = document.text === '' || isLineBreak(document.text.at(-1)) ? document.text : document.text + lineBreak
    const text = start + lines.map((line) => line + lineBreak).join('')
    if (own.length === 0 || !sameValue(document.root, reparsed(document, text)?.root)) continue
    plan.writes.push({ name: file, content: bytesFor(file, text, checkout.text(file)?.encoding).bytes })
    plan.added.push(...own)
  }
  return plan
}
