import { spellingsOf } from '../../project/environment-names'
import { ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { exists, listFolder, realPath } from '../../system/read'
import type { Layout } from './layout'
import { ownLayout } from './own'
import { symfonyLayout } from './symfony'

interface Found {
  layout: Layout
  /** An ignored private key stays behind when git takes the rest of a vault away. */
  onlyPrivateKey: boolean
}

/** The environment's vault under either spelling of its name; where there is none, an empty one in our layout. */
export function findLayout(root: string, secretsDir: string, environment: string): Layout {
  const folderOf = (name: string): string => path.posix.join(secretsDir, name)
  const found = exists(root, secretsDir)
    ? spellingsOf(environment).flatMap((spelling) => layoutsIn(root, folderOf(spelling)))
    : []
  const whole = found.filter(({ onlyPrivateKey }) => !onlyPrivateKey).map(({ layout }) => layout)
  const chosen = whole.at(-1) ?? found.at(-1)?.layout ?? ownLayout(folderOf(environment), [])
  const publicKeyOf = ({ keyFiles }: Layout): string => realPath(root, keyFiles.publicKey)
  const rival = whole.find((other) => other !== chosen && publicKeyOf(other) !== publicKeyOf(chosen))
  if (!rival) return chosen
  const files = `${rival.keyFiles.publicKey} and ${chosen.keyFiles.publicKey}`
  throw new ParamsError('CONFIG', [`"${environment}" has two vaults, those of ${files}.`, 'Move one of them away.'])
}

function layoutsIn(root: string, folder: string): Found[] {
  const files = listFolder(root, folder)
  const has = (file: string): boolean => files.includes(path.posix.basename(file))
  const layouts = [ownLayout(folder, files)]
  if (files.some((file) => file.endsWith('.php'))) layouts.push(symfonyLayout(root, folder))
  return layouts.flatMap((layout) => {
    const isWhole = layout.names.length > 0 || has(layout.keyFiles.publicKey)
    return isWhole || has(layout.keyFiles.privateKey) ? { layout, onlyPrivateKey: !isWhole } : []
  })
}
