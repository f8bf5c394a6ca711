// The defaults of a dist file that will not do as they are.

import { type Finding, findingAt, someOf } from '../findings/finding'
import { PathMap } from '../formats/path-map'
import { type Mapping, type Parameter, type Path, textOf } from '../formats/tree'
import type { FileSettings } from '../project/file-settings'
import { nameOf, parametersIn, pathMatcher } from '../project/names'
import { isGenerated } from '../schema/generated'
import type { Schema } from '../schema/schema'
import { path } from '../system/node'
import { exists } from '../system/read'
import { mainPages } from './instructions'
import { type ProjectSigns, scoreBlanks } from './must-fill'
import { MUST_FILL } from './must-fill/score'
import { isLeftBlank, isPlaceholder } from './placeholders'
import { isSampleSecret } from './samples'
import type { SecretForm } from './self-made-secrets'

export interface Blank {
  /** The higher, the sooner it is asked for. */
  score: number
  /** The app needs a value for it. Any other blank is only named. */
  mustBeFilled: boolean
  /** For a secret that the app makes up itself. */
  form: SecretForm | undefined
  /** A sample secret that this environment does not get. */
  isWithheld: boolean
}

export type Blanks = PathMap<Blank>

export interface BlankSources {
  settings: FileSettings
  dist: Mapping
  schema: Schema
  /** The environment is neither dev nor test. */
  isLive: boolean
}

/** Past this, people stop reading. */
export const MAX_QUESTIONS = 10

/** `projectSigns` is only called if there is something to judge. An empty value that the app can do without is no blank. */
export function blanksOf(sources: BlankSources, projectSigns: () => ProjectSigns): Blanks {
  const { settings, dist, schema, isLive } = sources
  const { asksForBlanks, isExample, asksFor } = settings
  const withholds = isLive && settings.withholdsSamples
  const looksForBlanks = asksForBlanks || isExample
  if (!withholds && !looksForBlanks) return new PathMap()

  const isWithheld = ({ path, value }: Parameter): boolean =>
    withholds && !isGenerated(value) && isSampleSecret(path, value, schema.at(path))
  const holdsPlaceholder = ({ value }: Parameter): boolean =>
    value.kind === 'list' && value.items.some((item) => isPlaceholder(textOf(item)))
  const keys = parametersIn(settings, dist).filter(
    (key) => isWithheld(key) || (looksForBlanks && (isLeftBlank(key) || holdsPlaceholder(key))),
  )
  if (keys.length === 0) return new PathMap()

  const judged = scoreBlanks(keys, sources, projectSigns())
  const likeliest = new Set(
    judged
      .filter(({ score }) => score >= MUST_FILL)
      .sort((a, b) => b.score - a.score)
      .slice(0, MAX_QUESTIONS),
  )
  const isListed = pathMatcher(settings, asksFor === 'all' ? [] : asksFor)
  return new PathMap(
    judged.flatMap((key) => {
      const { path, score, form, isPlaceholder } = key
      const isWanted = asksForBlanks ? likeliest.has(key) : isListed(path) || schema.at(path).required === true
      // The app has worked with that placeholder so far, and a new secret would lock it out of its own data.
      const isInUse = settings.isLaidOverExample && form !== undefined && isPlaceholder
      const blank = {
        score,
        form,
        mustBeFilled: isWanted && !isInUse && key.value.kind === 'scalar',
        isWithheld: isWithheld(key),
      }
      const isKept = blank.mustBeFilled || blank.isWithheld || isPlaceholder || holdsPlaceholder(key)
      return isKept || (form && score >= MUST_FILL) ? [[path, blank] as const] : []
    }),
  )
}

export function projectSignsOf(root: string, { home, file }: FileSettings): ProjectSigns {
  const folder = path.posix.dirname(file)
  return {
    instructions: mainPages(root, [folder, home]).map(({ text }) => text),
    isLaravel: exists(root, path.posix.join(folder, 'artisan')),
  }
}

/** One line for the keys of a file that are in the state `unfilled`. */
export function unfilledFindings(settings: FileSettings, paths: readonly Path[], command = 'params build'): Finding[] {
  const names = paths.map((key) => nameOf(settings, key))
  const subject = { file: settings.file, name: names.length === 1 ? names[0] : undefined }
  const cause = `${someOf(names)} ${names.length === 1 ? 'is' : 'are'} still to fill in.`
  return names.length === 0
    ? []
    : [findingAt(subject, 'UNFILLED', cause, `Edit the file, or run "${command}" at a terminal.`)]
}
