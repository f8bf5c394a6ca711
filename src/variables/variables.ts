import { type Definition, Expander, type ExpanderOptions } from '../formats/dotenv/expand'
import { referencesIn, unexpanded } from '../formats/dotenv/value'
import type { JsonObject } from '../formats/json/data'
import type { Mark } from '../guesses/secrecy/mask'
import { isSecretName, isSecretUnder } from '../guesses/secrecy/names'
import type { ProcessEnv } from '../project/block'
import { isSameEnvironment } from '../project/environment-names'
import type { ProjectSettings } from '../project/project-settings'
import { asksToGenerate, notGenerated } from '../schema/generated'
import { namesElsewhere } from '../secrets/every-secret'
import type { VaultPlace } from '../secrets/layouts/layout'
import { Vault } from '../secrets/vault'
import { formatPlace, ifPossible, type Place } from '../system/errors'
import { lazily } from '../system/lazily'
import { shellOutput } from '../system/programs'
import { exists } from '../system/read'
import type { Cascade } from './cascade'
import { DotenvFiles } from './dotenv-files'
import { fileValue, type RealVariables, runtimeName } from './environment-name'
import { readSources } from './real'

interface VariableOptions {
  env?: string | undefined
  processEnv?: ProcessEnv | undefined
  onUnset?: ExpanderOptions['onUnset']
  skipsPipes?: boolean
}

interface VariableSource {
  kind: 'environment' | 'file' | 'vault'
  file?: string
  /** Such as `.env:3`. */
  words: string
}

/** The one lookup: the real environment, then the .env files, then the vault, which also stands in for an empty value. */
export class Variables {
  readonly files: DotenvFiles
  readonly cascade: Cascade
  readonly real: RealVariables
  /** What an earlier load of ours has put into the environment. */
  readonly inherited: ReadonlySet<string>
  /** They count as real, but may be a host's copies of .env. */
  readonly doubtful: readonly string[]
  readonly processEnv: ProcessEnv
  /** Symfony's APP_RUNTIME_ENV, else the environment. */
  readonly runtimeEnvironment: string
  readonly vault: Vault | undefined
  private readonly expanderOptions: ExpanderOptions
  private readonly expander = lazily(() => this.expanderOver(this.cascade.definitions))
  private readonly inOtherVaults = lazily(() => ifPossible(() => namesElsewhere(this.vaultPlace)))

  constructor(
    root: string,
    manifest: JsonObject,
    { env, processEnv = process.env, onUnset, skipsPipes }: VariableOptions,
  ) {
    this.processEnv = processEnv
    this.files = new DotenvFiles(root, manifest, skipsPipes)
    const { cascade, real, inherited, doubtful } = readSources(this.files, processEnv, env)
    this.cascade = cascade
    this.real = real
    this.inherited = inherited
    this.doubtful = doubtful
    const runtime = real('APP_RUNTIME_ENV') ?? fileValue(cascade.definitions, real, 'APP_RUNTIME_ENV')
    this.runtimeEnvironment = runtimeName(runtime) ?? this.environment
    if (exists(root, this.settings.secretsDir)) this.vault = chooseVault(this.ownVault, this.runtimeEnvironment)
    this.expanderOptions = {
      real: (name) => (name === 'APP_ENV' ? this.environment : real(name)),
      fallback: (name) => (this.vault?.has(name) ? this.vault.text(name) : undefined),
      runCommand: this.settings.dotenvCommands
        ? (command, more) => shellOutput(command, root, { ...processEnv, ...more })
        : undefined,
      onUnset,
    }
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
    return [...new Set([...this.expander().names(), ...(this.vault?.names() ?? []), 'APP_ENV'])]
  }

  namesInFiles(): string[] {
    return [...this.expander().definitions.keys()]
  }

  valueOf(name: string): string | undefined {
    return finalValue(this.expander(), name)
  }

  /** Without expanding or decrypting it. */
  isSet(name: string): boolean {
    return this.real(name) !== undefined || this.expander().definitions.has(name) || this.isInVault(name)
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
    return new Expander(lines, this.expanderOptions)
  }

  /** The lines of the files that set it, the winner last. */
  definitionsOf(name: string): readonly Definition[] {
    return this.expander().definitions.get(name) ?? []
  }

  /** The line that gives the variable its value, with its references as they are written. None if a real variable wins. */
  winningLine(name: string): { text: string; place: () => Place } | undefined {
    const line = this.real(name) === undefined ? this.definitionsOf(name).at(-1) : undefined
    return line && { text: unexpanded(line.parts), place: line.place }
  }

  /** True also when a real variable wins, as it does after `loadEnv` has copied the secret there. */
  isInVault(name: string): boolean {
    return this.vault?.has(name) === true
  }

  /** Whether it is a secret, or is built from one. `markOf` gives what the files say of a name. */
  isSecret(name: string, markOf: (name: string) => Mark): boolean {
    const seen = new Set([name])
    for (const each of seen) {
      const mark = this.isInVault(each) || this.isExportedSecret(each) ? 'secret' : markOf(each)
      const looksSecret = (): boolean =>
        isSecretName(each) &&
        isSecretUnder(
          [each],
          ifPossible(() => this.valueOf(each)),
        )
      if (mark === 'secret' || (!mark && looksSecret())) return true
      for (const { parts } of this.definitionsOf(each))
        for (const reference of referencesIn(parts)) seen.add(reference.name)
    }
    return false
  }

  /** A deploy may hand another environment's secret over as a real variable. */
  private isExportedSecret(name: string): boolean {
    return this.vault !== undefined && this.real(name) !== undefined && this.inOtherVaults()?.has(name) === true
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
    return (real ?? this.expander().fileValueOf(name)) ? [...others, vault] : [vault, ...others]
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

/**
 * As in Symfony, APP_RUNTIME_ENV picks the vault. A project may use that name for something else, so where it names no
 * vault and the environment has one, that one serves; the commands say so.
 */
function chooseVault(own: VaultPlace, runtimeEnvironment: string): Vault {
  if (isSameEnvironment(own.environment, runtimeEnvironment)) return new Vault(own)
  const isThere = (vault: Vault): boolean =>
    vault.names().length > 0 || exists(own.root, vault.layout.keyFiles.publicKey)
  const picked = new Vault({ ...own, environment: runtimeEnvironment })
  return [picked, new Vault(own)].find(isThere) ?? picked
}
