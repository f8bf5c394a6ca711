// Our own files (secrets, keys, backups) are small JSON objects with a format version and bytes in base64.

import { isJsonObject, type JsonObject } from '../formats/json/data'
import { decode } from '../formats/text/text-file'
import { ParamsError } from '../system/errors'
import { refuseNewerFormat } from '../system/file-error'
import { KEY_BYTES } from './sealed-box'

/** Only for a secret or a backup that has generations, so that earlier releases go on reading all others. */
export const WITH_GENERATIONS = 2

export function storedText(fields: JsonObject, version = 1): string {
  return `${JSON.stringify({ version, ...fields }, null, 2)}\n`
}

/** No fields if the bytes are not such an object; each caller knows best what to advise then. */
export function storedFields(bytes: Buffer | undefined, file: string, newest = 1): JsonObject {
  let data: unknown
  try {
    data = bytes && JSON.parse(decode(bytes, file).text)
  } catch {
    return {}
  }
  if (!isJsonObject(data)) return {}
  refuseNewerFormat(data.version, newest, file)
  return data.version === 1 || data.version === newest ? data : {}
}

/** Buffer.from alone would skip whatever is not base64. */
export function storedBytes(text: unknown): Buffer | undefined {
  if (typeof text !== 'string') return undefined
  const bytes = Buffer.from(text, 'base64')
  return bytes.toString('base64').replace(/={1,2}$/, '') === text.replace(/={1,2}$/, '') ? bytes : undefined
}

/** Tells key pairs apart without opening anything. */
export function keyIdOf(publicKey: Buffer): string {
  return publicKey.toString('hex', 0, KEY_BYTES / 4)
}

export function damaged(file: string, what: string, fix: string): ParamsError {
  return new ParamsError('DAMAGED', [`${what} is damaged.`, fix], { file })
}
