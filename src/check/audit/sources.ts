// Reads the tracked sources, and follows the variables from one to another.

import { type Finding, findingOf } from '../../findings/finding'
import { placeAt } from '../../formats/text/lines'
import { readText } from '../../formats/text/text-file'
import { catching } from '../../system/errors'
import { lazily } from '../../system/lazily'
import { path } from '../../system/node'
import { isSetByHost } from '../../tools/host-variables'
import type { Access } from './code/meanings'
import { SOURCE_FILE, scriptsIn } from './code/parse'
import { type FileReads, readsIn } from './code/reads'
import type { Handover, Read } from './code/source-file'

export interface SourcePlace {
  file: string
  line: number
}

export interface Use extends Pick<Read, 'kind' | 'name'>, SourcePlace {}

export interface Uses {
  uses: Use[]
  /** The names that a bundler's configuration gives values to, each with that file. */
  defined: { name: string; file: string }[]
  /** From here the variables go somewhere that cannot be followed. */
  lost: SourcePlace[]
  skipped: Finding[]
}

const NOT_OUR_CODE = /(?:^|\/)(?:node_modules|\.yarn|vendor)\/|(?:^|\/)\.pnp\.|\.min\.[cm]?js$|\.d\.[cm]?ts$/
/** Their switches are no settings of the app. */
const TESTS = new RegExp(
  [
    /(?:^|\/)(?:__tests__|__mocks__|mocks?|(?:[\w.]+-)?(?:tests?|e2e)(?:-(?:helpers|utils))?|cypress|playwright|fixtures|\.storybook|\.github)\//,
    /[.-](?:test|spec|e2e|cy|mock|stories|bench)\.\w+$/,
    /(?:^|\/)(?:playwright|cypress|vitest|jest|karma|wdio|checkly)[\w.-]*\.\w+$/,
    /(?:^|\/)(?:integration\/(?:global-)?setup|global-(?:setup|teardown)|setupTests)\.\w+$/,
    /^(?:examples?|benchmarks?)\//,
  ]
    .map(({ source }) => source)
    .join('|'),
)
/** A folder such as app/api/test/ is a page of the app. */
const ROUTE = /^(?!examples?\/|.*(?:e2e|fixtures)).*\b(?:app|routes)\/.*\/(?:route|page|\+server)\.\w+$/
/** Most files are spared the parser. */
const MAY_READ = /\benv\b|Env\b|envalid|getenv|parameter-handler|@nestjs\/config/
const MAX_ROUNDS = 8

const isAppCode = (file: string): boolean => !NOT_OUR_CODE.test(file) && (!TESTS.test(file) || ROUTE.test(file))

export function usesIn(root: string, tracked: readonly string[]): Uses {
  const appCode = tracked.filter(isAppCode)
  const textOfFile = (file: string): string => readText(root, file)?.text ?? ''
  const sources = appCode.filter((name) => SOURCE_FILE.test(name))
  const { results, failures } = readAll(sources, textOfFile)
  const all: Uses = { uses: [], defined: [], lost: [], skipped: sources.flatMap((file) => failures.get(file) ?? []) }
  for (const file of sources) {
    const result = results.get(file)
    if (!result) continue
    const source = lazily(() => ({ file, text: textOfFile(file) }))
    const at = (offset: number): SourcePlace => ({ file, line: placeAt(source(), offset).line })
    for (const { kind, name, offset, inImportMeta = false } of result.reads)
      if (kind === 'parameter' || !isSetByHost(name, inImportMeta)) all.uses.push({ kind, name, ...at(offset) })
    for (const name of result.defined) all.defined.push({ name, file })
    for (const line of new Set(result.lost.toSorted((a, b) => a - b).map((offset) => at(offset).line)))
      all.lost.push({ file, line })
  }
  for (const file of appCode.filter((name) => name.endsWith('.prisma'))) {
    const text = textOfFile(file)
    for (const { 1: name, index } of text.matchAll(/\/\/.*|\benv\(\s*"(\w+)"\s*\)|"[^"\n]*"/g))
      if (name !== undefined) all.uses.push({ kind: 'variable', name, file, line: placeAt({ file, text }, index).line })
  }
  return all
}

/** A file is read again when one that it imports turns out to export a way to the variables, or hands them to it. */
function readAll(
  files: readonly string[],
  textOfFile: (file: string) => string,
): { results: Map<string, FileReads>; failures: Map<string, Finding> } {
  const results = new Map<string, FileReads>()
  const failures = new Map<string, Finding>()
  const exportsOf = (file: string | undefined): Access | undefined => results.get(file ?? '')?.exports
  const find = moduleFinder(files)
  const handed = new Map<string, Handover[]>()
  let isDue = (_file: string, text: string): boolean => MAY_READ.test(text)

  const readIfDue = (file: string): FileReads | undefined => {
    const text = textOfFile(file)
    if (!isDue(file, text)) return undefined
    return readsIn(file, scriptsIn(file, text), {
      exportsOf: (specifier) => exportsOf(find(specifier, file)),
      handovers: handed.get(file) ?? [],
    })
  }

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const [changed, handedMore] = [new Set<string>(), new Set<string>()]
    for (const file of files) {
      const before = JSON.stringify(exportsOf(file))
      const result = catching(
        () => readIfDue(file),
        (error) => void failures.set(file, findingOf(error, 'SKIPPED_STEP')),
      )
      if (result) results.set(file, result)
      if (JSON.stringify(exportsOf(file)) !== before) changed.add(file)
      for (const handover of result?.handovers ?? []) {
        const target = find(handover.module, file)
        const known = handed.get(target ?? '') ?? []
        if (!target || known.some(({ name, argument }) => name === handover.name && argument === handover.argument))
          continue
        handed.set(target, [...known, handover])
        handedMore.add(target)
      }
    }
    if (changed.size + handedMore.size === 0) break
    isDue = (file, text) =>
      handedMore.has(file) ||
      [...text.matchAll(/\b(?:from|require|import)\s*\(?\s*["']([^"'\n]+)/g)].some(([, specifier = '']) =>
        changed.has(find(specifier, file) ?? ''),
      )
  }
  return { results, failures }
}

/** What an import calls a file, but for the alias of its folder. */
const importPathOf = (file: string): string => file.replace(SOURCE_FILE, '').replace(/(?:\/src)?\/index$/, '')

/** Returns what finds the file that an import names. No tsconfig is read: an alias is told by how the path ends. */
function moduleFinder(files: readonly string[]): (specifier: string, importer: string) => string | undefined {
  const byLastPart = new Map<string, string[]>()
  for (const file of files) {
    const last = path.posix.basename(importPathOf(file))
    const alike = byLastPart.get(last) ?? []
    alike.push(file)
    byLastPart.set(last, alike)
  }
  return (specifier, importer) => {
    const isRelative = specifier.startsWith('.')
    const wanted = importPathOf(isRelative ? path.posix.join(importer, '..', specifier) : specifier.replace(/^#/, '#/'))
    const candidates = byLastPart.get(path.posix.basename(wanted)) ?? []
    if (isRelative) return candidates.find((file) => importPathOf(file) === wanted.replace(/\/$/, ''))
    // A bare name is a package. Of any other, the first part may be the alias.
    const ending = wanted.slice(wanted.indexOf('/'))
    const sharedLength = (file: string): number =>
      [...file].findIndex((character, index) => character !== importer[index])
    return (wanted.includes('/') ? candidates : [])
      .filter(
        (file) =>
          file !== importer &&
          [importPathOf(file), importPathOf(file).replace('/src/', '/')].some((each) => `/${each}`.endsWith(ending)),
      )
      .sort((a, b) => sharedLength(b) - sharedLength(a) || a.length - b.length)[0]
  }
}
