import { type Finding, findingAt } from '../findings/finding'
import { someOf } from '../findings/suggest'
import { parseDocument } from '../formats/registry'
import { readText } from '../formats/text/text-file'
import { findDistFiles } from '../project/dist-files'
import { pathInPackage } from '../project/file-settings'
import { dependsOn } from '../project/manifest'
import type { Project } from '../project/project'
import { attempt, ParamsError } from '../system/errors'
import { trackedFiles } from '../system/git-state'
import { path } from '../system/node'

/** Next and Expo rank .env.local above .env.production. Vite, Symfony and our loader rank it below. */
export function outrankedProduction({ root, home, manifest, files }: Project): Finding[] {
  const framework = Object.entries({ next: 'Next', expo: 'Expo' }).find(([name]) => dependsOn(manifest, name))?.[1]
  const settings = files.find((each) => pathInPackage(each) === '.env.local')
  const production = path.posix.join(home, '.env.production')
  if (!framework || !settings || trackedFiles(root, [production]).length === 0) return []
  const keysOf = (file: string): string[] => {
    const document = attempt(() => parseDocument('dotenv', readText(root, file)?.text ?? '', file))
    return document instanceof ParamsError ? [] : [...document.root.entries.keys()]
  }
  const inExample = new Set(findDistFiles(root, settings, () => 'dev').present.flatMap(keysOf))
  const names = keysOf(production).filter((name) => inExample.has(name))
  if (names.length === 0) return []
  const cause = `${framework} ranks it above ${production}, so a production build on a developer's machine gets ${someOf(names)} from it.`
  const fix = 'To avoid that, change "file" in package.json to ".env.development.local", and run this again.'
  return [findingAt({ file: settings.file }, 'BEATS_PRODUCTION_FILE', cause, fix)]
}
