// What a build knows of the environment and of the app's variables.

import { type Finding, findingOf, withinFolder } from '../findings/finding'
import type { Document } from '../formats/tree'
import type { ProcessEnv } from '../project/block'
import { omitsDevDependencies } from '../project/environment'
import { isDevelopmentOrTest, isSameEnvironment, soundsDeployed } from '../project/environment-names'
import { type FileSettings, hasLayerPerEnvironment, readsVariables } from '../project/file-settings'
import type { Supplier } from '../project/key-suppliers'
import { readManifest } from '../project/manifest'
import type { Project } from '../project/project'
import type { Vault } from '../secrets/vault'
import { attempt, ParamsError } from '../system/errors'
import { isTrackedByGit } from '../system/git-state'
import { path } from '../system/node'
import { exists } from '../system/read'
import { environmentOfFile } from '../variables/cascade-names'
import { checkedName, environmentNamedIn, namedOutside } from '../variables/environment-name'
import { environmentFindings } from '../variables/findings'
import { hiddenSecrets, missingVaultKey } from '../variables/hidden-secrets'
import { staleDump } from '../variables/stale-dump'
import { FROM_THE_ENVIRONMENT, supplierOf } from '../variables/supplier'
import { Variables } from '../variables/variables'

export class BuildSources {
  private readonly opened = new Map<string, Variables | ParamsError>()
  private readonly committed = new Map<string, boolean>()

  constructor(
    private readonly root: string,
    private readonly processEnv: ProcessEnv,
    private readonly given: string | undefined,
  ) {}

  /** A workspace member that does not name it takes the root's. */
  environmentOf({ home }: Pick<FileSettings, 'home'>): string {
    const variables = this.open(home, this.given)
    if (!(variables instanceof ParamsError)) {
      const isNamed = home === '.' || variables.cascade.environment.namedBy !== 'default'
      return isNamed ? variables.environment : this.environmentOf({ home: '.' })
    }
    const outside = namedOutside((name) => this.processEnv[name], this.given)
    if (outside) return checkedName(outside.name)
    throw variables
  }

  isProductionInstall(settings: Pick<FileSettings, 'home'>): boolean {
    const saysProduction = (name: unknown): boolean =>
      typeof name === 'string' && isSameEnvironment('prod', name.trim())
    return (
      omitsDevDependencies(this.processEnv) ??
      (saysProduction(this.given ?? this.processEnv.NODE_ENV) ||
        saysProduction(attempt(() => this.environmentOf(settings))))
    )
  }

  /** The environment that a file is built for, unless that is dev or test. */
  liveEnvironment(settings: FileSettings, dist: Document): string | undefined {
    const name = this.environmentOfBuild(settings, dist)
    return isDevelopmentOrTest(name) ? undefined : name
  }

  private environmentOfBuild(settings: FileSettings, dist: Document): string {
    // The ending of .env.docker names no environment.
    const ending = (settings.holdsVariables && environmentOfFile(settings.file)) || ''
    const named =
      isDevelopmentOrTest(ending) || soundsDeployed(ending) ? ending : attempt(() => this.environmentOf(settings))
    if (typeof named === 'string' && named !== 'dev') return named
    const variables = this.open(settings.home, this.given)
    if (variables instanceof ParamsError || variables.cascade.environment.namedBy !== 'default') return 'dev'
    if (omitsDevDependencies(this.processEnv)) return 'prod'
    // A file that is about to be made may name the environment itself.
    return this.isInCascade(variables, settings) && !exists(this.root, settings.file) ? environmentNamedIn(dist) : 'dev'
  }

  /** Where the app gets the variable from, if not from this file. */
  supplierOf(settings: FileSettings, variable: string): Supplier | undefined {
    const { file, holdsVariables, distFiles } = settings
    const absolute = (name: string): string => path.resolve(this.root, name)
    const variables = this.openFor(settings)
    // A fault in another file does not stop this one.
    if (variables instanceof ParamsError) return this.processEnv[variable] ? FROM_THE_ENVIRONMENT : undefined
    return supplierOf(
      variables,
      variable,
      holdsVariables
        ? {
            file: absolute(file),
            distFiles: distFiles.flat().map(absolute),
            isCommitted: (name) => this.isCommitted(name),
            // An example with "local" in its name is a list of overrides, whatever the entry says.
            overridesCommitted:
              settings.overridesCommittedFile ||
              distFiles.flat().some((name) => /local/.test(path.basename(name)) && exists(this.root, name)),
          }
        : undefined,
    )
  }

  vaultFor(settings: FileSettings): Vault | undefined {
    const variables = this.openFor(settings)
    return variables instanceof ParamsError ? undefined : variables.vault
  }

  isSecretVariable({ home }: FileSettings, name: string): boolean {
    const variables = this.open(home, this.given)
    return variables instanceof ParamsError || variables.isSecret(name, () => undefined)
  }

  /** Why no supplier could be looked for, if the file's keys can have one. */
  unreadableFor(settings: FileSettings): Finding[] {
    const variables = settings.holdsVariables || readsVariables(settings) ? this.openFor(settings) : undefined
    return variables instanceof ParamsError ? [withinFolder(settings.home)(findingOf(variables, 'SKIPPED_STEP'))] : []
  }

  /** About the environment, the vault and the dump. `changing` are the files that the build writes. */
  findingsFor(project: Project, changing: readonly FileSettings[]): Finding[] {
    const { home } = project
    const variables = this.open(home, this.given)
    if (variables instanceof ParamsError) return []
    const layered = changing.filter((settings) => settings.home === home && hasLayerPerEnvironment(settings))
    const stays = `The "${variables.environment}" defaults in ${layered.map(({ file }) => file).join(' and ')} stay until you delete them.`
    const aboutEnvironment = environmentFindings(variables).map((finding) =>
      finding.code === 'ENVIRONMENT_OVERRULED' && layered.length > 0
        ? { ...finding, fix: `${finding.fix} ${stays}` }
        : finding,
    )
    const willChange = changing.some((settings) => this.isInCascade(variables, settings))
    return [
      ...[...variables.settings.findings, ...aboutEnvironment].map(withinFolder(home)),
      ...this.ifBuildsCascade(project, () => [
        ...hiddenSecrets(variables, project),
        ...staleDump(variables.files, willChange),
      ]),
      ...this.missingKeyOf(project),
    ]
  }

  missingKeyOf(project: Project): Finding[] {
    // A file that is to get copies says so itself.
    return project.files.some(({ copiesSecrets }) => copiesSecrets)
      ? []
      : this.ifBuildsCascade(project, missingVaultKey)
  }

  /** What cannot be read is reported by whatever needs it. */
  private ifBuildsCascade({ home, files }: Project, find: (variables: Variables) => Finding[]): Finding[] {
    const variables = this.open(home, this.given)
    if (variables instanceof ParamsError || !files.some((settings) => this.isInCascade(variables, settings))) return []
    const findings = attempt(() => find(variables))
    return findings instanceof ParamsError ? [] : findings.map(withinFolder(home))
  }

  private isInCascade(variables: Variables, { file, holdsVariables }: FileSettings): boolean {
    return holdsVariables && variables.files.isInCascade(path.resolve(this.root, file))
  }

  /** .env.test is read in the test environment, whichever one the build is for. */
  private openFor({ home, file, holdsVariables }: FileSettings): Variables | ParamsError {
    return this.open(home, (holdsVariables && environmentOfFile(file)) || this.given)
  }

  private isCommitted(file: string): boolean {
    if (!this.committed.has(file)) this.committed.set(file, isTrackedByGit(file))
    return this.committed.get(file) === true
  }

  private open(home: string, env: string | undefined): Variables | ParamsError {
    const key = `${env ?? ''}\0${home}`
    const folder = path.resolve(this.root, home)
    const variables =
      this.opened.get(key) ??
      attempt(
        () => new Variables(folder, readManifest(folder), { env, processEnv: this.processEnv, leavesPipes: true }),
      )
    this.opened.set(key, variables)
    return variables
  }
}
