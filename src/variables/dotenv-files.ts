// A project's .env files, and what a file's name says of its place in the cascade.

import { type Finding, findingAt } from '../findings/finding'
import { type DotenvDocument, parseDotenvDocument } from '../formats/dotenv/read'
import { isJsonObject, type JsonObject } from '../formats/json/data'
import { readText } from '../formats/text/text-file'
import type { ProcessEnv } from '../project/block'
import { isKnownEnvironment } from '../project/environment-names'
import { findBlock } from '../project/manifest'
import { variableIn } from '../project/process-env'
import { type ProjectSettings, projectSettings } from '../project/project-settings'
import { ifPossible } from '../system/errors'
import { path } from '../system/node'
import { listFolder, statOf } from '../system/read'
import { DUMP_FILE, type Dump, parseDump } from './dump'

export const CASCADE_FILE = /^\.env(?:\.(?!local$)(.+?))?(\.local)?$/

/** The environment that a file such as `.env.test.local` is for. */
export function environmentOfFile(file: string): string | undefined {
  return CASCADE_FILE.exec(path.basename(file))?.[1]
}

/** The .env files of a folder that some environment loads. .env.example and .env.backup are none. */
export function cascadeFilesIn(root: string, folder: string): string[] {
  return listFolder(root, folder).filter((name) => {
    const [isEnvFile, environment, local] = CASCADE_FILE.exec(name) ?? []
    return (
      isEnvFile &&
      (environment === undefined || local || isKnownEnvironment(environment) || /^(?:e2e|ci)$/.test(environment))
    )
  })
}

/** A project's .env files, each read once, when it is first asked for. */
export class DotenvFiles {
  readonly settings: ProjectSettings
  /** From the project, its own last. */
  readonly folders: string[]
  readonly #documents = new Map<string, DotenvDocument | undefined>()

  constructor(
    readonly root: string,
    readonly manifest: JsonObject,
    /** A build does: a pipe may give its text only once, or ask for a password. */
    private readonly skipsPipes = false,
  ) {
    this.settings = projectSettings(manifest)
    const shared = this.settings.dotenvDir?.replaceAll('\\', '/')
    this.folders = shared === undefined || path.resolve(root, shared) === root ? ['.'] : [shared, '.']
    if (shared !== undefined && !statOf(root, shared)?.isDirectory()) this.settings.findings.push(missingFolder(shared))
  }

  read(file: string): DotenvDocument | undefined {
    if (!this.#documents.has(file)) {
      // A folder called .env is a Python virtual environment, not a mistake.
      const stats = statOf(this.root, file)
      const found =
        stats && !stats.isDirectory() && !(this.skipsPipes && stats.isFIFO()) ? readText(this.root, file) : undefined
      this.#documents.set(file, found && parseDotenvDocument(found.text, file))
    }
    return this.#documents.get(file)
  }

  /** Whether some environment reads a file of that name and in that place. */
  isInCascade(file: string): boolean {
    const inFolder = (folder: string): boolean =>
      path.resolve(this.root, folder) === path.resolve(this.root, file, '..')
    return CASCADE_FILE.test(path.basename(file)) && this.folders.some(inFolder)
  }

  /** The file of `params dump-env`, which few projects have. */
  dump(): Dump | undefined {
    const file = readText(this.root, DUMP_FILE)
    return file && parseDump(file.text)
  }

  /** The files that the block marks `dev-only`. */
  devOnly(): string[] {
    return this.#entries().flatMap((entry) => (entry['dev-only'] === true ? normalized(entry.file) : []))
  }

  /** Symfony's .env.dist stands in for a missing .env, unless the block says that it only suits a developer's machine. */
  readStandIn(file: string): DotenvDocument | undefined {
    const document = this.read(file)
    return document && !this.#entries().some(({ example }) => normalized(example) === file) ? document : undefined
  }

  /** A fault in the block is the builder's to report. */
  #entries(): JsonObject[] {
    return [ifPossible(() => findBlock(this.root, '.', this.manifest).block)].flat().filter(isJsonObject)
  }
}

const normalized = (name: unknown): string => path.posix.normalize(String(name).replaceAll('\\', '/'))

/** Not an error: a member that is deployed by itself has no monorepo around it. */
function missingFolder(folder: string): Finding {
  const cause = `"dotenv-dir" names ${folder}, which is not a folder, so no .env file is read from there.`
  return findingAt({ file: 'package.json' }, 'NO_DOTENV_DIR', cause, 'Correct the path.')
}

/** Whether the environment has every name of the file, as it has after a host has read it. */
export function areAllNamesSet({ root }: DotenvDocument, processEnv: ProcessEnv): boolean {
  return root.written.every(({ key }) => variableIn(processEnv, key) !== undefined)
}
