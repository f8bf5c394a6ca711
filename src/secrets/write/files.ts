// What each layout's files hold. Everything here only makes writes; the caller carries them out.

import type { JsonObject } from '../../formats/json/data'
import { ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { MAX_FILE_BYTES, realPath } from '../../system/read'
import type { FileWrite } from '../../system/write'
import { type Keyring, keyringFile } from '../keys'
import type { Generations, KeyKind, Layout, Sealed } from '../layouts/layout'
import { symfonyFile } from '../layouts/symfony'
import { inNaturalOrder, isValidName, NAME_RULE } from '../names'
import { type KeyPair, seal } from '../sealed-box'
import { damaged, keyIdOf, storedText, WITH_GENERATIONS } from '../stored'
import type { Generation, Vault } from '../vault'

export const OWNER_ONLY = 0o600

export function keyWrite(
  { kind: layout, keyFiles }: Pick<Layout, 'kind' | 'keyFiles'>,
  kind: KeyKind,
  key: Buffer,
): FileWrite {
  const name = keyFiles[kind]
  const base64 = key.toString('base64')
  const isPrivate = kind === 'privateKey'
  const content =
    layout === 'own'
      ? storedText({ [kind]: base64 })
      : phpString(name, key, isPrivate ? `// SYMFONY_DECRYPTION_SECRET=${base64}\n` : '')
  return { name, content, mode: isPrivate ? OWNER_ONLY : undefined }
}

export function keyringWrite(layout: Layout, { rotating, pairs, spares }: Keyring): FileWrite {
  const texts = (keys: readonly KeyPair[]): string[] => [...new Set(keys.map(({ bytes }) => bytes.toString('base64')))]
  const content = storedText({ rotating, privateKeys: texts(pairs), spareKeys: texts(spares) })
  return { name: keyringFile(layout), content, mode: OWNER_ONLY }
}

export function secretWrite(vault: Vault, name: string, generations: Generations<Sealed>): FileWrite {
  const file = secretFile(vault, name)
  const [newest] = generations
  const fieldsOf = ({ label, keyId = '', box }: Sealed): JsonObject => ({
    ...label,
    keyId,
    box: box.toString('base64'),
  })
  if (vault.layout.kind === 'symfony') {
    if (newest.label) refuseGenerations(vault, name)
    return { name: file, content: phpString(file, newest.box) }
  }
  const content = newest.label
    ? storedText({ generations: generations.map(fieldsOf) }, WITH_GENERATIONS)
    : storedText(fieldsOf(newest))
  if (content.length <= MAX_FILE_BYTES) return { name: file, content }
  throw new ParamsError('LIMIT', `The generations of ${name} are larger than the limit of 16 MB. Remove an old one.`)
}

export function refuseGenerations({ layout }: Vault, name: string): void {
  if (layout.kind === 'own') return
  const explanation = `Symfony's layout has one value a secret, so ${name} cannot have generations here. Keep the earlier key under a second name.`
  throw new ParamsError('NO_GENERATIONS', explanation, { file: layout.folder })
}

export function sealedAll(vault: Vault, generations: Generations<Generation>, publicKey: Buffer): Generations<Sealed> {
  return generations.map(({ value, label }) => ({
    box: sealTo(value, publicKey, vault.layout.keyFiles.publicKey),
    keyId: keyIdOf(publicKey),
    label,
  })) as Generations<Sealed>
}

export function sealTo(value: Buffer, publicKey: Buffer, keyFile: string): Buffer {
  const box = seal(value, publicKey)
  if (box) return box
  throw damaged(keyFile, 'the public key', 'Restore the file.')
}

/** Symfony's index, where the names change. Our layout has none. */
export function listWrites(vault: Vault, names: ReadonlySet<string>): FileWrite[] {
  const { kind, folder } = vault.layout
  if (kind === 'own' || (names.size === vault.names().length && [...names].every((name) => vault.has(name)))) return []
  const keyOf = (name: string): string => (/^(?:0|[1-9]\d{0,17})$/.test(name) ? name : `'${name}'`)
  const lines = inNaturalOrder(names).map((name) => `    ${keyOf(name)} => null,\n`)
  const content = `<?php\n\nreturn [${lines.length > 0 ? '\n' : ''}${lines.join('')}];\n`
  return [{ name: confined(vault, symfonyFile(folder, 'list')), content }]
}

export function secretFile(vault: Vault, name: string): string {
  if (!isValidName(name)) throw new ParamsError('INVALID_NAME', NAME_RULE)
  return confined(vault, vault.layout.fileOf(name))
}

/** A write follows symbolic links, and anyone who can commit can make one. */
export function confined({ place: { root }, layout }: Vault, file: string): string {
  if (realPath(root, file) === path.join(realPath(root, layout.folder), path.posix.relative(layout.folder, file)))
    return file
  const explanation = 'it is a symbolic link, which a vault does not write through. Delete the link.'
  throw new ParamsError('NOT_A_FILE', explanation, { file })
}

function phpString(file: string, bytes: Buffer, comment = ''): string {
  const escaped = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
  const literal = bytes.toString('latin1').replace(/[^\w.~-]/g, escaped)
  const date = new Date().toUTCString().replace('GMT', '+0000')
  return `<?php // ${path.basename(file, '.php')} on ${date}\n\n${comment}return "${literal}";\n`
}
