import type { FormatName } from '../formats/registry'

/** One entry of the `incenteev-parameters` block. */
export interface FileConfig {
  file: string
  'dist-file'?: string | string[]
  /** In place of `dist-file`: a template for a developer's machine, and not defaults for any machine. */
  example?: string | string[]
  'parameter-key'?: string | false
  'parameter-keys'?: string[]
  'keep-outdated'?: boolean
  'env-map'?: Record<string, string>
  'rename-map'?: Record<string, string>
  recursive?: boolean
  description?: string
  ask?: string[] | 'blanks'
  'sample-secrets'?: 'everywhere' | 'dev-only'
  references?: boolean
  'env-prefix'?: string
  'env-allow-empty'?: boolean
  /** In dev and test, a build writes the vault's values for the dist file's keys into the local file. */
  'copy-secrets'?: boolean
  strict?: boolean
  'dev-only'?: boolean
  /** `text` is for an `example` that is to be copied and merged, and never parsed. */
  format?: FormatName | 'text'
}

export type Config = FileConfig | FileConfig[]

export type ProcessEnv = Record<string, string | undefined>
