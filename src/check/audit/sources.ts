// Reads the tracked sources.

import { type Finding, findingOf } from '../../findings/finding'
import { placeAt } from '../../formats/text/lines'
import { readText } from '../../formats/text/text-file'
import { attempt, ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { isSetByHost } from './host-variables'
import { type Read, readsIn } from './reads'
import { SOURCE_FILE, scriptsIn } from './scripts'

export interface Use extends Pick<Read, 'kind' | 'name'> {
  file: string
  line: number
}

const NOT_OUR_CODE = /(?:^|\/)(?:node_modules|\.yarn|vendor)\/|(?:^|\/)\.pnp\.|\.min\.[cm]?js$|\.d\.[cm]?ts$/
/** Most files are spared the parser. */
const MAY_READ = /\benv\b|parameter-handler/

export function usesIn(root: string, tracked: readonly string[]): { uses: Use[]; skipped: Finding[] } {
  const skipped: Finding[] = []
  const exported = new Set<string>()
  const found: (Use & Read)[] = []
  const scan = (file: string, isWorthIt: (text: string) => boolean): boolean => {
    const outcome = attempt(() => {
      const text = readText(root, file)?.text ?? ''
      if (!isWorthIt(text)) return false
      const result = readsIn(scriptsIn(file, text), /\.(?:test|spec)\.\w+$|(?:^|\/)(?:__tests__|tests?)\//.test(file))
      for (const name of result.exported) exported.add(`${stemOf(file)} ${name}`)
      for (const read of result.reads)
        found.push({ ...read, file, line: placeAt({ file, text }, read.offset).line ?? 1 })
      return true
    })
    if (outcome instanceof ParamsError) skipped.push(findingOf(outcome, 'SKIPPED_STEP'))
    return outcome !== false
  }
  const rest = tracked.filter(
    (file) => SOURCE_FILE.test(file) && !NOT_OUR_CODE.test(file) && !scan(file, (text) => MAY_READ.test(text)),
  )
  if (exported.size > 0) for (const file of rest) scan(file, (text) => /\.get\b/.test(text))

  const counts = ({ kind, name, inImportMeta = false, through, file }: Use & Read): boolean => {
    if (!through) return kind === 'parameter' || !isSetByHost(name, inImportMeta)
    const module = through.module.startsWith('.') ? path.posix.join(file, '..', through.module) : through.module
    // A package's name is no file of the project; an alias such as @/config is.
    return /^\.|^[@~#$]\w*\/|^#|\//.test(through.module) && exported.has(`${stemOf(module)} ${through.exported}`)
  }
  return { uses: found.filter(counts).map(({ kind, name, file, line }) => ({ kind, name, file, line })), skipped }
}

/** What an import calls a file, whatever the alias of its folder. */
function stemOf(file: string): string {
  return path.posix.basename(file.replace(SOURCE_FILE, '').replace(/\/index$/, '')).replace(/^#/, '')
}
