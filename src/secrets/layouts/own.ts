// One file a secret and no index, so that branches which add secrets merge cleanly.

import { isJsonObject } from '../../formats/json/data'
import { type CauseAndFix, ParamsError } from '../../system/errors'
import { storedBytes, storedFields, WITH_GENERATIONS } from '../stored'
import type { Generations, KeyKind, Label, Layout, Sealed } from './layout'

const SECRET_FILE = /^(\w+)(?:-[\da-f]+)?\.sealed\.json$/
const WINDOWS_DEVICE = /^(?:CON|PRN|AUX|NUL|COM\d|LPT\d)$/

export function ownLayout(folder: string, files: readonly string[]): Layout {
  const inFolder = (file: string): string => `${folder}/${file}`
  const names = files.flatMap((file) => {
    const name = SECRET_FILE.exec(file)?.[1]
    if (name === undefined || file === fileNameOf(name)) return name ?? []
    const explanation: CauseAndFix = [
      `the file of the secret ${name} has to be called ${fileNameOf(name)}.`,
      'Rename it.',
    ]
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

export function parseOwnKey(bytes: Buffer | undefined, file: string, kind: KeyKind): Buffer | undefined {
  return storedBytes(storedFields(bytes, file)[kind])
}

function parseSealed(bytes: Buffer, file: string): Generations<Sealed> | undefined {
  const fields = storedFields(bytes, file, WITH_GENERATIONS)
  if (fields.version === WITH_GENERATIONS) return generationsIn(fields.generations, sealedIn)
  const sealed = sealedIn(fields)
  return sealed && [sealed]
}

export function sealedIn({ keyId, box: text }: Record<string, unknown>): Sealed | undefined {
  const box = storedBytes(text)
  return box && typeof keyId === 'string' && /^[\da-f]{16}$/.test(keyId) ? { box, keyId } : undefined
}

/** Undefined unless each item has a label of its own, and what `read` looks for. */
export function generationsIn<T extends object>(
  list: unknown,
  read: (fields: Record<string, unknown>) => T | undefined,
): Generations<T & { label: Label }> | undefined {
  if (!Array.isArray(list)) return undefined
  const [first, ...rest] = list.flatMap((item: unknown) => {
    if (!isJsonObject(item) || !Number.isSafeInteger(item.id) || typeof item.date !== 'string') return []
    const content = read(item)
    return content ? { ...content, label: { id: Number(item.id), date: item.date } } : []
  })
  return first && new Set([first, ...rest].map(({ label }) => label.id)).size === list.length
    ? [first, ...rest]
    : undefined
}

/** A number with one bit for each lower-case letter keeps `key` and `KEY` apart where the file system ignores case. */
function fileNameOf(name: string): string {
  if (!/[a-z]/.test(name) && !WINDOWS_DEVICE.test(name)) return `${name}.sealed.json`
  const bits = name.replace(/[^a-z]/g, '0').replace(/[a-z]/g, '1')
  return `${name}-${BigInt(`0b${bits}`).toString(16)}.sealed.json`
}
