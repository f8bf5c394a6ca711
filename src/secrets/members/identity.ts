// A member's personal key pair. It is kept outside every repository, and serves them all.

import type { ProcessEnv } from '../../project/block'
import { ifPossible, ParamsError } from '../../system/errors'
import { path } from '../../system/node'
import { readBytes } from '../../system/read-bytes'
import { parseOwnKey } from '../layouts/own'
import { importKeyPair, type KeyPair } from '../sealed-box'
import { damaged, storedBytes } from '../stored'

export const IDENTITY_VARIABLE = 'PARAMS_IDENTITY'

/** Undefined where the environment names no folder of the user's. */
export function identityFile({ XDG_CONFIG_HOME, APPDATA, HOME }: ProcessEnv): string | undefined {
  const folder = XDG_CONFIG_HOME || (process.platform === 'win32' && APPDATA) || (HOME && path.join(HOME, '.config'))
  return folder ? path.resolve(folder, 'parameter-handler', 'identity.json') : undefined
}

/** The variable holds the key, the text of its file, or that file's path. While it is set, the usual file is not read. */
export function readIdentity(processEnv: ProcessEnv): KeyPair | undefined {
  const given = processEnv[IDENTITY_VARIABLE]?.trim()
  if (!given) {
    const file = identityFile(processEnv)
    const bytes = file && readBytes('.', file)
    const pair = bytes ? keyIn(bytes, file) : undefined
    if (bytes && !pair)
      throw damaged(file, 'your personal key', 'Restore it, or move it away and run "params secrets join".')
    return pair
  }
  // An error about a file would quote its name, which may be a key that is cut short.
  const pair = ifPossible(
    () =>
      importKeyPair(storedBytes(given.replace(/\s/g, ''))) ??
      keyIn(given.startsWith('{') ? Buffer.from(given) : readBytes('.', given), IDENTITY_VARIABLE),
  )
  if (pair) return pair
  throw new ParamsError('WRONG_DECRYPTION_KEY', [
    `${IDENTITY_VARIABLE} holds neither a personal key, which is 88 characters of base64, nor the path of one.`,
    'Copy it again, whole.',
  ])
}

function keyIn(bytes: Buffer | undefined, file: string): KeyPair | undefined {
  return importKeyPair(parseOwnKey(bytes, file, 'privateKey'))
}
