export interface Sealed {
  box: Buffer
  /** Of the key that it was sealed to. Symfony's files do not tell. */
  keyId?: string
}

export type KeyKind = 'publicKey' | 'privateKey'

/** Where a vault's folder keeps what, and how it is read. The parsers give undefined for a damaged file. */
export interface Layout {
  kind: 'own' | 'symfony'
  folder: string
  names: string[]
  keyFiles: Record<KeyKind, string>
  fileOf: (name: string) => string
  parseKey: (bytes: Buffer, file: string, kind: KeyKind) => Buffer | undefined
  parseSecret: (bytes: Buffer, file: string) => Sealed | undefined
}
