// The four reasons why a secret does not open, each with its own code and fix.
import { type CauseAndFix, ParamsError } from '../system/errors'
import type { Layout } from './layouts/layout'
import { damaged } from './stored'

/** As much of a vault as these messages need. */
interface Vault {
  layout: Layout
  place: { environment: string }
  keyVariable: string | undefined
}

export function missingKey({ layout, place }: Vault, name: string): ParamsError {
  const explanation: CauseAndFix = [
    `cannot open the secret ${name}: the private key of the ${place.environment} vault is missing.`,
    'Put this file in place, or set PARAMS_DECRYPTION_SECRET.',
  ]
  return new ParamsError('NO_DECRYPTION_KEY', explanation, { file: layout.keyFiles.privateKey })
}

export function wrongKey({ layout, place, keyVariable }: Vault, name: string): ParamsError {
  const explanation: CauseAndFix = [
    `cannot open the secret ${name}: ${keyVariable ?? 'this file'} holds the wrong key for the ${place.environment} vault.`,
    `Get the current private key; it changes with each rotation.${keyVariable ? '' : ` First run "params secrets check --env ${place.environment}", which keeps a copy of this one.`}`,
  ]
  return new ParamsError('WRONG_DECRYPTION_KEY', explanation, {
    file: keyVariable ? layout.folder : layout.keyFiles.privateKey,
  })
}

export function staleSecret({ layout, place }: Vault, name: string): ParamsError {
  const explanation: CauseAndFix = [
    `the secret ${name} is sealed to an earlier key, as when it is merged from a branch that began before a rotation.`,
    `Set it again, or run "params secrets reseal --env ${place.environment}" where that key is.`,
  ]
  return new ParamsError('STALE_SECRET', explanation, { file: layout.fileOf(name) })
}

export function damagedSecret({ layout }: Vault, name: string, mayBeStale = false): ParamsError {
  const doubt = mayBeStale ? 'Or it was sealed before a rotation; this layout does not tell. ' : ''
  return damaged(
    layout.fileOf(name),
    `the secret ${name}`,
    `${doubt}Restore the file from git, or set the secret again.`,
  )
}
