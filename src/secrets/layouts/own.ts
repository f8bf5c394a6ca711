// One file a secret and no index, so that branches which add secrets merge cleanly.
import { ParamsError } from '../../system/errors'
import { fromBase64, storedFields } from '../stored'
import type { KeyKind, Layout, Sealed } from './layout'

const SECRET_FILE = /^(\w+)(?:-[\da-f]+)?\.sealed\.json$/
const WINDOWS_DEVICE = /^(?:CON|PRN|AUX|NUL|COM\d|LPT\d)$/

export function ownLayout(folder: string, files: readonly string[]): Layout {
  const inFolder = (file: string): string => `${folder}/${file}`
  const names = files.flatMap((file) => {
    const name = SECRET_FILE.exec(file)?.[1]
    if (name === undefined || file === fileNameOf(name)) return name ?? []
    const explanation = `the file of the secret ${name} has to be called ${fileNameOf(name)}. Rename it.`
    throw new ParamsError('DAMAGED', explanation, { file: inFolder(file) })
  })
  return {
    kind: 'own',
    folder,
    names,
    keyFiles: { publicKey: inFolder('public-key.json'), privateKey: inFolder('private-key.json') },
    fileOf: (name) => inFolder(fileNameOf(name)),
    parseKey: parseOwnKey,
    parseSecret: parseSealed,
  }
}

export function parseOwnKey(bytes: Buffer, file: string, kind: KeyKind): Buffer | undefined {
  return fromBase64(storedFields(bytes, file)[kind])
}

export function parseSealed(bytes: Buffer, file: string): Sealed | undefined {
  const { keyId, box: text } = storedFields(bytes, file)
  const box = fromBase64(text)
  return box && typeof keyId === 'string' && /^[\da-f]{16}$/.test(keyId) ? { box, keyId } : undefined
}

/** A number with one bit for each lower-case letter keeps `key` and `KEY` apart where the file system ignores case. */
function fileNameOf(name: string): string {
  if (!/[a-z]/.test(name) && !WINDOWS_DEVICE.test(name)) return `${name}.sealed.json`
  const bits = name.replace(/[^a-z]/g, '0').replace(/[a-z]/g, '1')
  return `${name}-${BigInt(`0b${bits}`).toString(16)}.sealed.json`
}
