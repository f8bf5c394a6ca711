// What a build knows of the environment and of the app's variables. Most builds never ask, and so read none of it.

import { type Finding, findingOf, withinFolder } from '../findings/finding'
import type { Document } from '../formats/tree'
import type { ProcessEnv } from '../project/block'
import { omitsDevDependencies } from '../project/environment'
import { isDevelopmentOrTest, isSameEnvironment, soundsDeployed } from '../project/environment-names'
import type { FileSettings } from '../project/file-settings'
import { readManifest } from '../project/manifest'
import type { Project } from '../project/project'
import { attempt, ParamsError } from '../system/errors'
import { isTrackedByGit } from '../system/git-state'
import { path } from '../system/node'
import { exists } from '../system/read'
import { environmentOfFile, isInCascade } from '../variables/cascade-names'
import { checkedName, environmentNamedIn, namedOutside } from '../variables/environment-name'
import { environmentFindings } from '../variables/findings'
import { hiddenSecrets, missingVaultKey } from '../variables/hidden-secrets'
import { staleDump } from '../variables/stale-dump'
import { FROM_THE_ENVIRONMENT, type Supplier, supplierOf } from '../variables/supplier'
import { Variables } from '../variables/variables'

export class BuildSources {
  private readonly opened = new Map<string, Variables | ParamsError>()
  private readonly committed = new Map<string, boolean>()
  private readonly unread: Finding[] = []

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

  isProductionInstall(settings: FileSettings): boolean {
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
    const variables = this.open(settings.home, this.given)
    const named = attempt(() => this.environmentOf(settings))
    // The ending of .env.docker names no environment.
    const ofFile = (settings.holdsVariables && environmentOfFile(settings.file)) || ''
    let name =
      isDevelopmentOrTest(ofFile) || soundsDeployed(ofFile) ? ofFile : named instanceof ParamsError ? 'dev' : named
    if (name === 'dev' && !(variables instanceof ParamsError) && variables.cascade.environment.namedBy === 'default') {
      // A file that is about to be made may name the environment itself.
      const file = path.resolve(this.root, settings.file)
      const willName = settings.holdsVariables && isInCascade(variables, file) && !exists(this.root, file)
      name = omitsDevDependencies(this.processEnv) ? 'prod' : willName ? environmentNamedIn(dist) : 'dev'
    }
    return isDevelopmentOrTest(name) ? undefined : name
  }

  /** Where the app gets the variable from, if not from this file. */
  supplierOf(settings: FileSettings, variable: string): Supplier | undefined {
    const { home, file, holdsVariables, distFiles } = settings
    const absolute = (name: string): string => path.resolve(this.root, name)
    const variables = this.open(home, (holdsVariables && environmentOfFile(file)) || this.given)
    if (variables instanceof ParamsError) {
      // A fault in another file does not stop this one.
      this.unread.push(withinFolder(home)(findingOf(variables, 'SKIPPED_STEP')))
      return this.processEnv[variable] ? FROM_THE_ENVIRONMENT : undefined
    }
    return supplierOf(
      variables,
      variable,
      holdsVariables
        ? {
            file: absolute(file),
            distFiles: distFiles.flat().map(absolute),
            isCommitted: (name) => this.isCommitted(name),
            // The example that init found beside a committed .env is no list of overrides, unless its name says so.
            overridesCommitted:
              settings.overridesCommittedFile ||
              distFiles.flat().some((name) => /local/.test(path.basename(name)) && exists(this.root, name)),
          }
        : undefined,
    )
  }

  isSecretVariable({ home }: FileSettings, name: string): boolean {
    const variables = this.open(home, this.given)
    return variables instanceof ParamsError || variables.isSecret(name, () => undefined)
  }

  /** `changing` are the files that the build writes. */
  findingsFor(project: Project, changing: readonly FileSettings[]): Finding[] {
    const { home, files } = project
    const variables = this.open(home, this.given)
    const unread = this.unread.splice(0)
    if (variables instanceof ParamsError) return unread
    const inCascade = ({ file, holdsVariables }: FileSettings): boolean =>
      holdsVariables && isInCascade(variables, path.resolve(this.root, file))
    const aboutFiles = attempt(() =>
      files.some(inCascade)
        ? [...hiddenSecrets(variables, project), ...staleDump(variables.files, changing.some(inCascade))]
        : [],
    )
    const layered = changing.filter(
      (settings) => settings.home === home && settings.distFiles.flat().some((name) => name.includes('{env}')),
    )
    const aboutEnvironment = environmentFindings(variables).map((finding) =>
      finding.code === 'ENVIRONMENT_OVERRULED' && layered.length > 0
        ? {
            ...finding,
            fix: `${finding.fix} The "${variables.environment}" defaults in ${layered.map(({ file }) => file).join(' and ')} stay until you delete them.`,
          }
        : finding,
    )
    const found = [...aboutEnvironment, ...(aboutFiles instanceof ParamsError ? [] : aboutFiles)]
    const aboutKey = attempt(() => (files.some(inCascade) ? missingVaultKey(variables) : []))
    return [...unread, ...[...found, ...(aboutKey instanceof ParamsError ? [] : aboutKey)].map(withinFolder(home))]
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
