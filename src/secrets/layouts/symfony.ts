import { path } from '../../system/node'
import { readBytes } from '../../system/read'
import { damaged } from '../stored'
import type { Layout } from './layout'
import { parsePhpList, parsePhpString } from './php'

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
