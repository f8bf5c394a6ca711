// What a project shows of how its example files are used.

import { formatOf, formatOfName } from '../../formats/registry'
import { readText } from '../../formats/text/text-file'
import { attempt, ParamsError } from '../../system/errors'
import { ignoreRules, trackedFiles } from '../../system/git-state'
import { path } from '../../system/node'
import { exists } from '../../system/read'
import { readExampleName } from './example-names'
import type { Example } from './find-examples'

export interface Evidence {
  exists: (file: string) => boolean
  isTracked: (file: string) => boolean
  isIgnored: (file: string) => boolean
  /** The file that the project's own instructions copy an example to. */
  copiedTo: (example: string) => string | undefined
}

const INSTRUCTIONS = ['README.md', 'readme.md', 'CONTRIBUTING.md', 'package.json']

export function gatherEvidence(root: string, examples: readonly Example[]): Evidence {
  const copies = new Map(
    examples.map(({ file, kind }) => [file, kind === 'dotenv' ? copyTarget(root, file) : undefined]),
  )
  const folders = [...new Set(examples.map(({ file }) => path.posix.dirname(file)))]
  const locals = [
    ...examples.flatMap(({ file, local }) => [local, copies.get(file) ?? local]),
    ...folders.flatMap((folder) => ['.env', '.env.local'].map((name) => path.posix.join(folder, name))),
  ]
  const tracked = new Set(trackedFiles(root, locals))
  const ignored = ignoreRules(root, [...locals, ...folders.filter((folder) => folder !== '.')])
  return {
    exists: (file) => exists(root, file),
    isTracked: (file) => tracked.has(file),
    isIgnored: (file) => ignored.has(file),
    copiedTo: (example) => copies.get(example),
  }
}

/** From "cp .env.example .env.local" or "copy `.env.example` to `.env.local`", beside the example or in the root. */
function copyTarget(root: string, example: string): string | undefined {
  for (const folder of new Set([path.posix.dirname(example), '.'])) {
    const name = path.posix.relative(folder, example).replace(/\W/g, '\\$&')
    const sentence = new RegExp(
      `(?:\\b(?:cp|mv) (?:-\\w+ )*(?:\\./)?${name} |\\b(?:copy|rename)\\b[^\\n]{0,30}?(?<![\\w./])${name}[\`'"*]* (?:file )?(?:(?:to|into|as) )?[\`'"*]*)([\\w./-]*\\w)`,
      'gi',
    )
    for (const page of INSTRUCTIONS) {
      const found = attempt(() => readText(root, path.posix.join(folder, page)))
      const text = found instanceof ParamsError ? '' : (found?.text ?? '')
      const target = Array.from(text.matchAll(sentence), ([, to = '']) => path.posix.join(folder, to)).find(
        (to) =>
          formatOf({ format: formatOfName(to) }).holdsVariables &&
          !to.startsWith('../') &&
          !readExampleName(path.posix.basename(to)) &&
          exists(root, path.posix.dirname(to)),
      )
      if (target) return target
    }
  }
  return undefined
}
