import { type Definition, Expander, type Surroundings } from '../formats/dotenv/expand'
import type { Part } from '../formats/dotenv/value'
import type { JsonObject } from '../formats/json/data'
import type { ProcessEnv } from '../project/block'
import { variableIn } from '../project/environment'
import { type ProjectSettings, projectSettings } from '../project/project-settings'
import { isSecretName } from '../schema/secrecy'
import { Vault } from '../secrets/vault'
import { formatPlace } from '../system/errors'
import { exists } from '../system/read'
import { shellOutput } from '../system/shell'
import { type Cascade, readCascade } from './cascade'

export interface VariableOptions {
  env?: string | undefined
  processEnv?: ProcessEnv | undefined
  onUnset?: Surroundings['onUnset']
}

/** The real environment, then the .env files, then the vault, which also stands in for an empty value. */
export class Variables {
  readonly cascade: Cascade
  readonly settings: ProjectSettings
  private readonly processEnv: ProcessEnv
  private readonly surroundings: Surroundings
  private readonly expander: Expander
  private readonly vault: Vault | undefined

  constructor(root: string, manifest: JsonObject, { env, processEnv = process.env, onUnset }: VariableOptions) {
    this.processEnv = processEnv
    this.settings = projectSettings(manifest)
    this.cascade = readCascade(root, processEnv, env)
    const { secretsDir } = this.settings
    if (exists(root, secretsDir))
      this.vault = new Vault({ root, secretsDir, environment: this.environment, processEnv })
    this.surroundings = {
      real: (name) => (name === 'APP_ENV' ? this.environment : variableIn(processEnv, name)),
      fallback: (name) => (this.vault?.has(name) ? this.vault.text(name) : undefined),
      runCommand: this.settings.dotenvCommands
        ? (command, more) => shellOutput(command, root, { ...processEnv, ...more })
        : undefined,
      onUnset,
    }
    this.expander = new Expander(this.cascade.definitions, this.surroundings)
  }

  get environment(): string {
    return this.cascade.environment
  }

  /** Those that the files and the vault define. */
  names(): string[] {
    return [...new Set([...this.expander.names(), ...(this.vault?.names() ?? []), 'APP_ENV'])]
  }

  valueOf(name: string): string | undefined {
    return this.expander.valueOf(name)
  }

  /** Without expanding or decrypting it. */
  isSet(name: string): boolean {
    return (
      variableIn(this.processEnv, name) !== undefined || this.expander.definitions.has(name) || this.isInVault(name)
    )
  }

  /** The same variables, with those of a further file on top. */
  with(definitions: readonly Definition[]): Expander {
    return new Expander([...this.cascade.definitions, ...definitions], this.surroundings)
  }

  /** True also when a real variable wins, as it does after `loadEnv` has copied the secret there. */
  isInVault(name: string): boolean {
    return this.vault?.has(name) === true
  }

  /** Whether it is a secret, or is built from one. `isMarked` adds the names that a dist file marks. */
  isSecret(name: string, isMarked: (name: string) => boolean): boolean {
    const seen = new Set([name])
    const note = (part: Part): void => {
      if (typeof part === 'string' || part.kind !== 'reference') return
      seen.add(part.name)
      part.operand?.forEach(note)
    }
    for (const each of seen) {
      if (isSecretName(each) || isMarked(each) || this.isInVault(each)) return true
      for (const { parts } of this.expander.definitions.get(each) ?? []) parts.forEach(note)
    }
    return false
  }

  /** Every place that sets the variable, the winner first. */
  sourcesOf(name: string): string[] {
    const real = variableIn(this.processEnv, name)
    const files = (this.expander.definitions.get(name) ?? [])
      .map(({ place }) => formatPlace({ ...place(), column: undefined }))
      .reverse()
    const others = real === undefined ? files : ['the environment', ...files]
    if (!this.isInVault(name)) return others
    const vault = `the ${this.environment} vault`
    return (real ?? this.expander.fileValueOf(name)) ? [...others, vault] : [vault, ...others]
  }
}
