import { type Finding, findingAt } from '../findings/finding'
import { someOf } from '../findings/suggest'
import { readText } from '../formats/text/text-file'
import { path } from '../system/node'
import { listFolder } from '../system/read'
import type { Project } from './project'

const CONFIG = /^(?:vite|astro|nuxt)\.config\.[cm]?[jt]s$/

/** Vite refuses `.env*` by itself, and what is in `public/` is there to be served. */
export function isServedByVite(file: string): boolean {
  return !/^\.env(?:\.|$)/.test(path.basename(file)) && !/(?:^|[\\/])(?:public|static)[\\/]/.test(file)
}

/** Where the project has Vite's dev server and not our plug-in, which of the private files that serves. */
export function viteFindings({ root, home, manifest }: Project, files: readonly string[]): Finding[] {
  const served = files.filter(isServedByVite)
  const name = served.length > 0 ? listFolder(root, home).find((each) => CONFIG.test(each)) : undefined
  const startsVite = /"(?:[^"]* )?vite(?: dev| serve| --[^"]*)?"[,}]/.test(JSON.stringify(manifest.scripts ?? ''))
  const file = path.posix.join(home, name ?? 'package.json')
  if (served.length === 0 || (!name && !startsVite) || readText(root, file)?.text.includes('parameter-handler/vite'))
    return []
  const cause = `Vite's dev server hands ${someOf(served)} to whoever asks.`
  return [
    findingAt({ file }, 'SERVED_BY_VITE', cause, 'Add the plug-in "parameter-handler/vite" to its configuration.'),
  ]
}
