import type { ProcessEnv } from '../../project/block'

export interface VaultPlace {
  root: string
  secretsDir: string
  environment: string
  processEnv: ProcessEnv
}

export interface Sealed {
  box: Buffer
  /** Of the key that it was sealed to. Symfony's files do not tell. */
  keyId?: string
  label?: Label | undefined
}

/** What tells the generations of one secret apart. */
export interface Label {
  id: number
  /** When it was set. */
  date: string
}

/** The newest first. A secret that never had a second one has no label. */
export type Generations<T> = [T, ...T[]]

export type KeyKind = 'publicKey' | 'privateKey'

/** Where a vault's folder keeps what, and how it is read. The parsers give undefined for a damaged file. */
export interface Layout {
  kind: 'own' | 'symfony'
  folder: string
  names: string[]
  keyFiles: Record<KeyKind, string>
  fileOf: (name: string) => string
  parseKey: (bytes: Buffer, file: string, kind: KeyKind) => Buffer | undefined
  parseSecret: (bytes: Buffer, file: string) => Generations<Sealed> | undefined
}
