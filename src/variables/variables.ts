import { type Definition, Expander, type Surroundings } from '../formats/dotenv/expand'
import type { Part } from '../formats/dotenv/value'
import type { JsonObject } from '../formats/json/data'
import type { Mark } from '../guesses/secrecy/mask'
import { isSecretName, isSecretUnder } from '../guesses/secrecy/names'
import type { ProcessEnv } from '../project/block'
import type { ProjectSettings } from '../project/project-settings'
import { asksToGenerate, notGenerated } from '../schema/generated'
import { namesElsewhere } from '../secrets/every-secret'
import type { VaultPlace } from '../secrets/layouts/layout'
import type { Vault } from '../secrets/vault'
import { attempt, formatPlace, ParamsError } from '../system/errors'
import { exists } from '../system/read'
import { shellOutput } from '../system/shell'
import type { Cascade } from './cascade'
import { DotenvFiles } from './dotenv-files'
import { fileValue, type Real, runtimeName } from './environment-name'
import { readSources } from './real'
import { chooseVault } from './runtime-vault'

export interface VariableOptions {
  env?: string | undefined
  processEnv?: ProcessEnv | undefined
  onUnset?: Surroundings['onUnset']
  leavesPipes?: boolean
}

export interface VariableSource {
  kind: 'environment' | 'file' | 'vault'
  file?: string
  /** Such as `.env:3`. */
  words: string
}

/** The one lookup: the real environment, then the .env files, then the vault, which also stands in for an empty value. */
export class Variables {
  readonly files: DotenvFiles
  readonly cascade: Cascade
  readonly real: Real
  /** What an earlier load of ours has put into the environment. */
  readonly inherited: ReadonlySet<string>
  /** They count as real, but may be a host's copies of .env. */
  readonly doubtful: readonly string[]
  readonly processEnv: ProcessEnv
  /** Symfony's APP_RUNTIME_ENV, else the environment. */
  readonly runtimeEnvironment: string
  readonly vault: Vault | undefined
  private readonly surroundings: Surroundings
  private openedExpander: Expander | undefined
  private inOtherVaults: Map<string, unknown> | ParamsError | undefined

  constructor(
    root: string,
    manifest: JsonObject,
    { env, processEnv = process.env, onUnset, leavesPipes }: VariableOptions,
  ) {
    this.processEnv = processEnv
    this.files = new DotenvFiles(root, manifest, leavesPipes)
    const { cascade, real, inherited, doubtful } = readSources(this.files, processEnv, env)
    this.cascade = cascade
    this.real = real
    this.inherited = inherited
    this.doubtful = doubtful
    const runtime = real('APP_RUNTIME_ENV') ?? fileValue(cascade.definitions, real, 'APP_RUNTIME_ENV')
    this.runtimeEnvironment = runtimeName(runtime) ?? this.environment
    if (exists(root, this.settings.secretsDir)) this.vault = chooseVault(this.ownVault, this.runtimeEnvironment)
    this.surroundings = {
      real: (name) => (name === 'APP_ENV' ? this.environment : real(name)),
      fallback: (name) => (this.vault?.has(name) ? this.vault.text(name) : undefined),
      runCommand: this.settings.dotenvCommands
        ? (command, more) => shellOutput(command, root, { ...processEnv, ...more })
        : undefined,
      onUnset,
    }
  }

  private get expander(): Expander {
    this.openedExpander ??= this.expanderOver(this.cascade.definitions)
    return this.openedExpander
  }

  get environment(): string {
    return this.cascade.environment.name
  }

  get settings(): ProjectSettings {
    return this.files.settings
  }

  /** The vault that is read, or that would be if it existed. */
  get vaultPlace(): VaultPlace {
    return this.vault?.place ?? { ...this.ownVault, environment: this.runtimeEnvironment }
  }

  private get ownVault(): VaultPlace {
    const { files, environment, processEnv } = this
    return { root: files.root, secretsDir: files.settings.secretsDir, environment, processEnv }
  }

  /** Those that the files and the vault define. */
  names(): string[] {
    return [...new Set([...this.expander.names(), ...(this.vault?.names() ?? []), 'APP_ENV'])]
  }

  namesInFiles(): string[] {
    return [...this.expander.definitions.keys()]
  }

  valueOf(name: string): string | undefined {
    return finalValue(this.expander, name)
  }

  /** Without expanding or decrypting it. */
  isSet(name: string): boolean {
    return this.real(name) !== undefined || this.expander.definitions.has(name) || this.isInVault(name)
  }

  /** The lookup with the lines of a further file on top. */
  with(definitions: readonly Definition[]): (name: string) => string | undefined {
    const expander = this.expanderOver([...this.cascade.definitions, ...definitions])
    return (name) => finalValue(expander, name)
  }

  /** Expands other lines with the same real variables and the same vault. */
  expanderOver(definitions: readonly Definition[]): Expander {
    const makesWay = ({ name, source }: Definition): boolean => asksToGenerate(source) && this.isInVault(name)
    const lines = this.vault
      ? definitions.map((line) => (makesWay(line) ? { ...line, parts: [''] } : line))
      : definitions
    return new Expander(lines, this.surroundings)
  }

  /** The lines of the files that set it, the winner last. */
  definitionsOf(name: string): readonly Definition[] {
    return this.expander.definitions.get(name) ?? []
  }

  /** True also when a real variable wins, as it does after `loadEnv` has copied the secret there. */
  isInVault(name: string): boolean {
    return this.vault?.has(name) === true
  }

  /** Whether it is a secret, or is built from one. `markOf` gives what the files say of a name. */
  isSecret(name: string, markOf: (name: string) => Mark): boolean {
    const seen = new Set([name])
    const note = (part: Part): void => {
      if (typeof part === 'string' || part.kind !== 'reference') return
      seen.add(part.name)
      part.operand?.forEach(note)
    }
    for (const each of seen) {
      const mark = this.isInVault(each) || this.isExportedSecret(each) ? 'secret' : markOf(each)
      if (
        mark === 'secret' ||
        (!mark &&
          isSecretName(each) &&
          isSecretUnder(
            [each],
            attempt(() => this.valueOf(each)),
          ))
      )
        return true
      for (const { parts } of this.definitionsOf(each)) parts.forEach(note)
    }
    return false
  }

  /** A deploy may hand another environment's secret over as a real variable. */
  private isExportedSecret(name: string): boolean {
    if (!this.vault || this.real(name) === undefined) return false
    this.inOtherVaults ??= attempt(() => namesElsewhere(this.vaultPlace))
    return !(this.inOtherVaults instanceof ParamsError) && this.inOtherVaults.has(name)
  }

  /** Every place that sets the variable, the winner first. */
  sourcesOf(name: string): VariableSource[] {
    const real = this.real(name)
    const files = this.definitionsOf(name)
      .map(({ place }) => place())
      .map(({ file, line }): VariableSource => ({ kind: 'file', file, words: formatPlace({ file, line }) }))
      .reverse()
    const others: VariableSource[] =
      real === undefined ? files : [{ kind: 'environment', words: 'the environment' }, ...files]
    if (!this.isInVault(name)) return others
    const vault: VariableSource = { kind: 'vault', words: `the ${this.vaultPlace.environment} vault` }
    return (real ?? this.expander.fileValueOf(name)) ? [...others, vault] : [vault, ...others]
  }

  /** The same in words. */
  placesOf(name: string): string[] {
    return this.sourcesOf(name).map(({ words }) => words)
  }
}

function finalValue(expander: Expander, name: string): string | undefined {
  const value = expander.valueOf(name)
  if (value === undefined || !asksToGenerate(value)) return value
  throw notGenerated(name, expander.definitions.get(name)?.at(-1)?.place())
}
