import { withinLimit } from '../builder/ask'
import { extrasFor } from '../builder/extras'
import { type FileInBuild, keyStatesOf, openFile, readBlanks } from '../builder/file'
import { planFile } from '../builder/plan'
import { readDist } from '../builder/read-dist'
import { isDevelopmentOrTest } from '../project/environment-names'
import type { FileSettings } from '../project/file-settings'
import { nameOf, parametersIn } from '../project/names'
import { environmentNamedIn } from '../variables/environment-name'
import { developerCheckout } from './changes'

export interface Outlook {
  file: string
  /** The names of its keys, and those of them that a developer's fresh clone is asked for. */
  names: string[]
  asked: string[]
}

export function outlookOfFreshClone(root: string, files: readonly FileSettings[]): Outlook[] {
  const checkout = developerCheckout(root)
  const planned = files.flatMap((settings) => {
    const dist = readDist(checkout, settings, { ifPresent: true })
    if (typeof dist === 'string') return []
    const named = /(?:^|\/)\.env(?:\.local)?$/.test(settings.file) ? environmentNamedIn(dist.document) : 'dev'
    const liveEnvironment = isDevelopmentOrTest(named) ? undefined : named
    const blanks = readBlanks(root, { settings, dist }, liveEnvironment !== undefined)
    const pair = { settings: { ...settings, copiesSecrets: false }, dist, local: undefined }
    // A fresh clone has none of this checkout's history, and no other file that could supply a key.
    const file: FileInBuild = {
      ...openFile(checkout, pair),
      liveEnvironment,
      blanks,
      states: keyStatesOf(pair, { supplierOf: () => undefined, blanks }),
      remembered: { trails: [] },
      shelf: () => [],
    }
    const { questions } = planFile(file, extrasFor(file))
    return { settings, keys: parametersIn(settings, dist.document.root), questions }
  })
  const asked = withinLimit(planned.flatMap(({ questions }) => questions))
  return planned.map(({ settings, keys, questions }) => ({
    file: settings.file,
    names: keys.map(({ path }) => nameOf(settings, path)),
    asked: questions.filter((question) => asked.has(question)).map(({ path }) => nameOf(settings, path)),
  }))
}
