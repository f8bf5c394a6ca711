// Why a vault does not give what is asked of it. Each reason has its own code and fix.

import { didYouMean } from '../findings/suggest'
import { type CauseAndFix, ParamsError } from '../system/errors'
import type { Layout, VaultPlace } from './layouts/layout'
import { adviceOnAccess, readMembers } from './members/members'
import { damaged } from './stored'

/** As much of a vault as these messages need. */
interface Vault {
  layout: Layout
  place: VaultPlace
  keyVariable: string | undefined
}

export function missingKey({ layout, place }: Vault, name: string): ParamsError {
  const cause = `cannot open the secret ${name}: the private key of the ${place.environment} vault is missing.`
  // A member gets the key by a grant, and has never heard of its file.
  const file = readMembers(place).length > 0 ? layout.folder : layout.keyFiles.privateKey
  return new ParamsError('NO_DECRYPTION_KEY', [cause, howToGetKey({ layout, place })], { file })
}

export function howToGetKey({ layout, place }: Omit<Vault, 'keyVariable'>): string {
  return (
    adviceOnAccess(place, layout) ??
    'Put this file in place, or set PARAMS_DECRYPTION_SECRET to its text. To have a teammate grant you access instead, run "params secrets join".'
  )
}

export function wrongKey({ layout, place, keyVariable }: Vault, name: string): ParamsError {
  const explanation: CauseAndFix = [
    `cannot open the secret ${name}: ${keyVariable ?? 'this file'} holds the wrong key for the ${place.environment} vault.`,
    (keyVariable ? undefined : adviceOnAccess(place, layout)) ??
      `Get the current private key, which changes with each rotation.${keyVariable ? '' : ' Keep a copy of this file, in case a secret is still sealed to it.'}`,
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

export function noSuchSecret({ layout, place }: Vault, name: string, fix = ''): ParamsError {
  const hint = didYouMean(name, layout.names) || fix
  return new ParamsError('UNKNOWN_SECRET', `The ${place.environment} vault has no secret ${name}.${hint}`)
}

export function noSuchVault(environment: string): ParamsError {
  const explanation = `There is no ${environment} vault yet. Choose another with --env, or run "params secrets set".`
  return new ParamsError('NO_SECRETS', explanation)
}

/** For commands that would otherwise succeed at doing nothing, as when --env is forgotten. */
export function requireSecrets({ layout, place }: Vault): void {
  if (layout.names.length > 0) return
  const explanation = `the ${place.environment} vault has no secrets. Choose another with --env, or run "params secrets set".`
  throw new ParamsError('NO_SECRETS', explanation, { file: layout.folder })
}
