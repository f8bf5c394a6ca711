import { type FormatName, isDotenv } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import type { Document } from '../formats/tree'
import type { ProcessEnv } from '../project/block'
import { isDevelopmentOrTest, isSameEnvironment, soundsDeployed } from '../project/environment-names'
import type { FileSettings } from '../project/file-settings'
import { readManifest } from '../project/manifest'
import { type Memory, readMemory } from '../project/memory'
import { variableIn } from '../project/process-env'
import { attempt, ifPossible, ParamsError } from '../system/errors'
import { trackedFiles } from '../system/git-state'
import { path } from '../system/node'
import { exists, statOf } from '../system/read'
import { omitsDevDependencies } from '../tools/package-managers/running'
import { environmentOfFile } from '../variables/dotenv-files'
import { checkedName, environmentNamedIn, namedOutside } from '../variables/environment-name'
import { readReceipt } from '../variables/receipt'
import { Variables } from '../variables/variables'
import { FileCache } from './file-cache'

export interface CheckoutOptions {
  processEnv: ProcessEnv
  /** The environment that was named with `--env`. */
  env?: string | undefined
}

/**
 * The one reader of a project's files. It knows the environment, reads and parses each file once, and can tell later
 * whether any has changed. Names start from `root`, and `home` is the folder of a package.
 */
export class Checkout extends FileCache {
  readonly processEnv: ProcessEnv
  readonly env: string | undefined
  private readonly memories = new Map<string, Memory>()
  private readonly opened = new Map<string, Variables | ParamsError>()
  private readonly tracked = new Map<string, boolean>()

  constructor(root: string, { processEnv, env }: CheckoutOptions) {
    super(root, (settings) => this.environmentOf(settings))
    this.processEnv = processEnv
    this.env = env
  }

  /** For a file that may be absent, a pipe or broken, and that other work reports on. */
  documentIfSound(name: string, format: FormatName): Document | undefined {
    return statOf(this.root, name)?.isFile() ? ifPossible(() => this.document(name, format)) : undefined
  }

  /** What earlier builds have remembered. */
  memory(home: string): Memory {
    const memory = this.memories.get(home) ?? readMemory(this.root, home)
    this.memories.set(home, memory)
    return memory
  }

  /** `file` is absolute. */
  isTracked(file: string): boolean {
    if (!this.tracked.has(file)) this.tracked.set(file, trackedFiles('.', [file]).length > 0)
    return this.tracked.get(file) === true
  }

  /** Reads the files again, and returns whether any had changed. */
  refresh(): boolean {
    let changed = false
    for (const [name, { file: old, limit }] of this.files) {
      const file = readText(this.root, name, limit)
      changed ||= file?.text !== old?.text || JSON.stringify(file?.encoding) !== JSON.stringify(old?.encoding)
      this.files.set(name, { file, limit })
    }
    if (changed) this.memories.clear()
    return changed
  }

  /** For work that has brought files into the checkout, before the build has begun. */
  forget(): void {
    for (const cache of [this.files, this.memories, this.opened]) cache.clear()
  }

  /** A variable of the real environment. An APP_ENV that an earlier load of ours has put there does not count. */
  realVariable(name: string): string | undefined {
    const isOurs = name === 'APP_ENV' && readReceipt(this.root, this.processEnv)?.names.has(name)
    return isOurs ? undefined : variableIn(this.processEnv, name)
  }

  /** The variables that a package's app gets. It throws if one of its .env files cannot be read. */
  variables(home: string, env = this.env): Variables {
    const key = `${env ?? ''}\0${home}`
    const folder = path.resolve(this.root, home)
    const options = { env, processEnv: this.processEnv, skipsPipes: true }
    const variables = this.opened.get(key) ?? attempt(() => new Variables(folder, readManifest(folder), options))
    this.opened.set(key, variables)
    if (variables instanceof ParamsError) throw variables
    return variables
  }

  /** The same for the app that reads this file: .env.test is read in the test environment, whichever one is named. */
  variablesBeside(settings: FileSettings): Variables {
    return this.variables(settings.home, (isDotenv(settings) && environmentOfFile(settings.file)) || this.env)
  }

  /** A workspace member that does not name it takes the root's. */
  environmentOf({ home }: { home: string }): string {
    const outside = namedOutside((name) => this.processEnv[name], this.env)
    const variables = outside ? ifPossible(() => this.variables(home)) : this.variables(home)
    if (!variables) return checkedName(outside?.name ?? '')
    const isNamed = home === '.' || variables.cascade.environment.namedBy !== 'default'
    return isNamed ? variables.environment : this.environmentOf({ home: '.' })
  }

  isProductionInstall(where: { home: string }): boolean {
    const saysProduction = (name = ''): boolean => isSameEnvironment('prod', name.trim())
    return (
      omitsDevDependencies(this.processEnv) ??
      (saysProduction(this.env ?? this.processEnv.NODE_ENV) ||
        saysProduction(ifPossible(() => this.environmentOf(where))))
    )
  }

  /** The environment that a local file is built for, unless that is dev or test. */
  liveEnvironment(settings: FileSettings, dist: Document): string | undefined {
    const name = this.environmentOfBuild(settings, dist)
    return isDevelopmentOrTest(name) ? undefined : name
  }

  /** Whether it is one of the .env files that the app loads. */
  isInCascade(settings: FileSettings): boolean {
    const variables = isDotenv(settings) ? ifPossible(() => this.variables(settings.home)) : undefined
    return variables?.files.isInCascade(path.resolve(this.root, settings.file)) === true
  }

  private environmentOfBuild(settings: FileSettings, dist: Document): string {
    // The ending of .env.docker names no environment.
    const ending = (isDotenv(settings) && environmentOfFile(settings.file)) || ''
    const named =
      isDevelopmentOrTest(ending) || soundsDeployed(ending) ? ending : ifPossible(() => this.environmentOf(settings))
    if (named !== undefined && named !== 'dev') return named
    if (ifPossible(() => this.variables(settings.home))?.cascade.environment.namedBy !== 'default') return 'dev'
    if (omitsDevDependencies(this.processEnv)) return 'prod'
    // A file that is about to be made may name the environment itself.
    return this.isInCascade(settings) && !exists(this.root, settings.file) ? environmentNamedIn(dist) : 'dev'
  }
}
