// A Vite plug-in: the dev server hands any file of the project to whoever asks, unless `server.fs.deny` names it.

import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { findProjectRoot, foldersAbove, holdsManifest } from './project/find'
import { inEveryEnvironment } from './project/per-environment'
import { type Project, readProject } from './project/project'
import { withMembers } from './project/workspaces'
import { ifPossible } from './system/errors'
import { path } from './system/node'
import { realPath } from './system/read'
import { privateForVite } from './tools/vite'

interface UserConfig {
  root?: string | undefined
  server?: { fs?: { deny?: string[] | undefined } | undefined } | undefined
}

interface Plugin {
  name: string
  apply: 'serve'
  enforce: 'post'
  config: (config: UserConfig) => Promise<{ server: { fs: { deny: string[] } } }>
}

const OURS = [
  '.params*/**',
  'parameters.yml',
  'private-key.json',
  'private-keyring.json',
  'backup-private-key.json',
  '*.decrypt.private.php',
]
/** For a host that keeps its Vite where the project cannot reach it. */
const LAST_KNOWN_DEFAULTS = ['.env', '.env.*', '*.{crt,pem,key,p12,pfx,cer,der}', '.npmrc', '.yarnrc.yml', '**/.git/**']

function params(): Plugin {
  return {
    name: 'parameter-handler',
    apply: 'serve',
    enforce: 'post',
    async config({ root = '.', server }) {
      const folder = path.resolve(root)
      // Vite adds our list to the project's. Any list replaces its own.
      const defaults = server?.fs?.deny ? ['.env', '.env.*'] : await defaultsOfVite(folder)
      return {
        server: { fs: { deny: [...defaults, ...OURS.map((glob) => `**/${glob}`), ...localFiles(folder).map(asGlob)] } },
      }
    },
  }
}

async function defaultsOfVite(folder: string): Promise<string[]> {
  try {
    const vite = await import(pathToFileURL(createRequire(path.join(folder, 'package.json')).resolve('vite')).href)
    const { resolveConfig } = vite.resolveConfig ? vite : vite.default
    return (await resolveConfig({ root: folder, configFile: false, envFile: false, logLevel: 'silent' }, 'serve'))
      .server.fs.deny
  } catch {
    return LAST_KNOWN_DEFAULTS
  }
}

/** The server reaches the whole monorepo, so these are of every package in it. */
function localFiles(folder: string): string[] {
  const start = findProjectRoot(folder)
  return [start, ...foldersAbove(start).filter(holdsManifest)].flatMap((root) => {
    const namesOf = (project: Project): string[] => {
      const files = [...inEveryEnvironment(project).files, ...project.textFiles].map(({ file }) => file)
      return privateForVite(project, files)
    }
    const find = (): string[] => withMembers(readProject(root)).flatMap(namesOf)
    // A fault in a project above must not stop this one's server.
    const names = root === start ? find() : (ifPossible(find) ?? [])
    return names.flatMap((name) => [path.resolve(root, name), realPath(root, name)])
  })
}

const asGlob = (file: string): string =>
  file
    .split(path.sep)
    .join('/')
    .replace(/[\\*?[\]{}()!+@|]/g, '\\$&')

export = params
