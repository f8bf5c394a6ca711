import { type Finding, findingAt, someOf } from '../findings/finding'
import { readText } from '../formats/text/text-file'
import { nameMatcher } from '../project/names'
import type { Project } from '../project/project'
import { ifPossible } from '../system/errors'
import { findFiles } from '../system/glob'
import { path } from '../system/node'
import { listFolder } from '../system/read'

const CONFIG = /^(?:vite|astro|nuxt)\.config\.[cm]?[jt]s$/

const FOR_THE_PAGE = '**/*.{html,js,jsx,mjs,ts,tsx,mts,vue,svelte}'
const FOR_THE_SERVER = /(?:^|[/.+-])(?:server|backend|api|functions|scripts|node|test|tests|spec)[/.]/

/** Those of a package's files that the dev server would hand out, and should not. Vite refuses `.env*` by itself. */
export function privateForVite({ root, home }: Project, files: readonly string[]): string[] {
  const served = files.filter(
    (file) => !/^\.env(?:\.|$)/.test(path.basename(file)) && !/(?:^|[\\/])(?:public|static)[\\/]/.test(file),
  )
  return served.filter((file) => !isReadByPage(path.resolve(root, home), path.resolve(root, file)))
}

/** Whether the browser's code imports or fetches it. Then it is public anyway, and to deny it would break the page. */
function isReadByPage(folder: string, file: string): boolean {
  if (!/\.(?:json\w?|ya?ml|m?[jt]sx?)$/.test(file)) return false
  // An import may leave out a script's ending.
  const bare = (name: string): string => name.replace(/\.m?[jt]sx?$/, '')
  const sources = findFiles(folder, ['*.html', `src/${FOR_THE_PAGE}`, `app/${FOR_THE_PAGE}`, `client/${FOR_THE_PAGE}`])
  const readsIt = (source: string): boolean => {
    const text = readText(folder, source)?.text ?? ''
    if (!text.includes(bare(path.basename(file))) || /["'](?:node:\w+|fs|express|fastify)["']/.test(text)) return false
    return [...text.matchAll(/\b(?:from|import|fetch)\s*\(?\s*["'`]([^"'`?\n]+)/g)].some(([, name = '']) => {
      // An alias such as @/ or $lib/ stands for a folder that only the configuration knows.
      const [, inAlias] = /^[@~$#]\w*(\/.+)/.exec(name) ?? []
      if (inAlias) return bare(file).endsWith(bare(path.normalize(inAlias)))
      return path.join(folder, name.startsWith('.') ? path.dirname(source) : '', bare(name)) === bare(file)
    })
  }
  return sources.some((source) => !FOR_THE_SERVER.test(source) && ifPossible(() => readsIt(source)))
}

/** Where the project has Vite's dev server, which of the private files that serves. */
export function viteFindings(project: Project, files: readonly string[]): Finding[] {
  const { root, home, manifest } = project
  const name = files.length > 0 ? listFolder(root, home).find((each) => CONFIG.test(each)) : undefined
  const startsVite = /"(?:[^"]* )?vite(?: dev| serve| --[^"]*)?"[,}]/.test(JSON.stringify(manifest.scripts ?? ''))
  if (!name && !startsVite) return []
  const file = path.posix.join(home, name ?? 'package.json')
  const config = readText(root, file)?.text ?? ''
  const served = privateForVite(
    project,
    files.filter((each) => !isGuarded(config, path.basename(each))),
  )
  if (served.length === 0) return []
  const cause = `Vite's dev server hands ${someOf(served)} to whoever asks.`
  return [
    findingAt({ file }, 'SERVED_BY_VITE', cause, 'Add the plug-in "parameter-handler/vite" to its configuration.'),
  ]
}

/** By our plug-in, by Cloudflare's, or by the project's own `server.fs.deny`. */
function isGuarded(config: string, name: string): boolean {
  const denied = /\bdeny["']?\s*:\s*\[([^\]]*)/.exec(config)?.[1] ?? ''
  return (
    config.includes('parameter-handler/vite') ||
    (name.startsWith('.dev.vars') && config.includes('@cloudflare/vite-plugin')) ||
    [...denied.matchAll(/["'`](?:\*\*\/)?([^"'`]+)["'`]/g)].some(([, pattern = '']) => nameMatcher([pattern])(name))
  )
}
