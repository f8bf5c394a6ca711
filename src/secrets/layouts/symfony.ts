// Symfony's vault has two kinds of PHP file: a string of bytes, and a list of names. Anything else that PHP would run is refused.

import { path } from '../../system/node'
import { readBytes } from '../../system/read-bytes'
import { damaged } from '../stored'
import type { Layout } from './layout'

/** Every file's name starts with that of the folder. */
export function symfonyFile(folder: string, part: string): string {
  return path.posix.join(folder, `${path.posix.basename(folder)}.${part}.php`)
}

export function symfonyLayout(root: string, folder: string): Layout {
  const listFile = symfonyFile(folder, 'list')
  const list = readBytes(root, listFile)
  const names = list ? parsePhpList(list) : []
  if (!names) throw damaged(listFile, 'the list of secrets', 'Finish the merge, or restore the file from git.')
  return {
    kind: 'symfony',
    folder,
    names,
    keyFiles: { publicKey: symfonyFile(folder, 'encrypt.public'), privateKey: symfonyFile(folder, 'decrypt.private') },
    fileOf: (name) => symfonyFile(folder, `${name}.${md5(name).slice(0, 6)}`),
    parseKey: parsePhpString,
    parseSecret: (bytes) => {
      const box = parsePhpString(bytes)
      return box && [{ box }]
    },
  }
}

function md5(text: string): string {
  return process.getBuiltinModule('node:crypto').createHash('md5').update(text).digest('hex')
}

/** The bytes of `return "...";`. */
export function parsePhpString(source: Buffer): Buffer | undefined {
  const literal = /^"([\w.~\\-]*)"$/.exec(returnedCode(source) ?? '')?.[1]
  if (literal === undefined || /\\(?!x[\dA-Fa-f]{2})/.test(literal)) return undefined
  const unescaped = literal.replace(/\\x(..)/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
  return Buffer.from(unescaped, 'latin1')
}

/** The keys of `return ['NAME' => null];`, or of the `array (...)` that older releases wrote. */
export function parsePhpList(source: Buffer): string[] | undefined {
  const [, short, long] = /^(?:\[(.*)\]|array\s*\((.*)\))$/s.exec(returnedCode(source) ?? '') ?? []
  const entries = (short ?? long)?.split(',').map((entry) => entry.trim())
  if (!entries) return undefined
  if (entries.at(-1) === '') entries.pop()
  const names = new Set<string>()
  let nextIndex = 0
  for (const entry of entries) {
    const match = /^(?:(?:'(\w+)'|(\d+))\s*=>\s*)?null$/i.exec(entry)
    if (!match) return undefined
    // A name that is the number after the one before is written without its key.
    const [, quoted, number = String(nextIndex)] = match
    if (quoted === undefined) nextIndex = Math.max(nextIndex, Number(number) + 1)
    names.add(quoted ?? number)
  }
  return [...names]
}

/** Neither kind of value holds a `/` or a `#`, so those always start a comment. Code formatters add `declare`. */
function returnedCode(source: Buffer): string | undefined {
  const code = source.toString().replace(/\/\/.*|#.*|\/\*[\s\S]*?(?:\*\/|$)/g, ' ')
  return /^<\?php\s+(?:declare\(strict_types=1\);\s*)?return\b(.*);$/s.exec(code.trim())?.[1]?.trim()
}
