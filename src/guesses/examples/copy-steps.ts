// Pure: the steps in a project's instructions that copy a committed file to a local one.

import { hasFormat } from '../../formats/registry'
import { path } from '../../system/node'
import type { Page } from '../instructions'
import { readExampleName } from './names'

export interface CopyStep {
  /** From the root, as is each of `to`. */
  from: string
  /** The places that the words could mean, the likeliest first. */
  to: string[]
}

export interface KnownFiles {
  isFile: (name: string) => boolean
  isFolder: (name: string) => boolean
  /** The files whose names say that they are examples. */
  examples: readonly string[]
}

const VERB = /\b(?:cp|mv|copy(?:ing)?|copy-item|renam(?:e|ing)|duplicat(?:e|ing)|create|make|save)\b/i
const FILE_NAME = /(?<![\w.@$~/-])[\w.@/-]*\.\w[\w.-]*(?<![.-])|(?<![\w.@$~/-])[\w./-]*env[_-](?:example|sample)[\w-]*/g
const MAX_LINE_LENGTH = 500

/** From "cp .env.example .env", "rename `a.sample.toml` to `a.toml`" and "create `.env` from `.env.example`". */
export function copyStepsIn({ file, text }: Page, files: KnownFiles): CopyStep[] {
  const home = path.posix.dirname(file)
  let folder = /^(?:docs?|\.github)$/.test(home) ? '.' : home
  const start = folder
  return text.split(/\n|&&|; |\. (?=[A-Z])/).flatMap((own, index, all) => {
    const line = /\b(?:copy|rename|duplicate)\S* (?:this|it)\b/i.test(own) ? `${all[index - 1] ?? ''} ${own}` : own
    const [, entered] = /^[\s$>`]*cd +([\w./-]+)/.exec(line) ?? []
    if (entered) folder = [folder, start].map((from) => path.posix.join(from, entered)).find(files.isFolder) ?? start
    return VERB.test(line) ? stepsInLine(line.slice(0, MAX_LINE_LENGTH), [...new Set([folder, start, '.'])], files) : []
  })
}

/** `folders` are those that its paths may start from. */
function stepsInLine(line: string, folders: readonly string[], files: KnownFiles): CopyStep[] {
  const words = line.replace(/\]\([^)]*\)|\w+:\/\/\S+/g, ' ').replaceAll('\\', '/')
  const names = [...new Set(words.match(FILE_NAME)?.map((name) => name.replace(/^\.?\//, '')))]
  const example = names.find(isExampleName)
  const source = example ?? (/\b(?:cp|copy|duplicate)\b/i.test(line) ? names[0] : undefined)
  if (source === undefined) return []
  const at = names.indexOf(source)
  const target = [...names.slice(at + 1), ...names.slice(0, at).reverse()].find((name) => canBeCopyOf(source, name))
  if (target === undefined) return []

  const beside = (from: string): string => path.posix.join(path.posix.dirname(from), path.posix.basename(target))
  const folder = folders.find((each) => files.isFile(path.posix.join(each, source)))
  // The page may speak of each package of a monorepo, or of a folder that it has named before.
  if (folder === undefined)
    return files.examples.filter((name) => name.endsWith(`/${source}`)).map((from) => ({ from, to: [beside(from)] }))
  const [from, literal] = [path.posix.join(folder, source), path.posix.join(folder, target)]
  // People say "rename a/b.example to b", and "copy a/.env.example to .env", of a file that stays in its folder.
  const mayStay = !/\b(?:cp|mv) /.test(line) && (/renam/i.test(line) || target.includes('.env'))
  return [{ from, to: target.includes('/') ? [literal] : mayStay ? [beside(from), literal] : [literal, beside(from)] }]
}

const isExampleName = (name: string): boolean => readExampleName(path.posix.basename(name)) !== undefined

/** A copy has its source's format. */
function canBeCopyOf(source: string, target: string): boolean {
  const endingOf = (name: string): string => {
    const plain = readExampleName(path.posix.basename(name))?.local ?? path.posix.basename(name)
    const ending = plain.slice(plain.lastIndexOf('.')).replace('yaml', 'yml')
    return plain === '.dev.vars' || (hasFormat(plain) && !/^\.(?:yml|jsonc?|[cm]?[jt]s)$/.test(ending))
      ? '.env'
      : ending
  }
  return !isExampleName(target) && endingOf(source) === endingOf(target)
}
