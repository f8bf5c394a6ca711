// Finds the blanks of an example, and gathers the signs by which each is scored.

import { type Document, type Entry, entryAt, type Mapping, type Parameter, type Path, textOf } from '../../formats/tree'
import { nameOf, type Scope } from '../../project/names'
import type { Schema } from '../../schema/schema'
import { withoutBrowserPrefix } from '../../tools/frameworks'
import { wordsIn } from '../secrecy/names'
import { isSelfMade, type SecretForm, secretForm } from '../self-made-secrets'
import { type Comments, commentsOfMap } from './comments'
import { mentionsIn } from './mentions'
import { type Signs, scorerAmong } from './score'

/** What the project around an example tells of its keys. */
export interface ProjectSigns {
  /** The text of its README and its contributor's guide. */
  instructions: readonly string[]
  isLaravel: boolean
}

export interface ScoredBlank extends Parameter {
  score: number
  isPlaceholder: boolean
  /** For a secret that the app makes up itself. */
  form: SecretForm | undefined
}

const NO_COMMENTS: Comments = { own: '', nearby: undefined, section: undefined }

/** `keys` are the values of `dist` that are empty or will not do. */
export function scoreBlanks(
  keys: readonly Parameter[],
  { settings, dist, schema }: { settings: Scope; dist: Mapping; schema: Schema },
  { instructions, isLaravel }: ProjectSigns,
): ScoredBlank[] {
  const commentsAt = commentFinder(schema.layers)
  const names = keys.flatMap(({ path }) => [nameOf(settings, path), ...path.slice(-1)])
  const mentions = mentionsIn(instructions, new Set(names))
  const found = keys.map(({ path, value }) => {
    const [name, text] = [nameOf(settings, path), textOf(value)]
    const [comments = NO_COMMENTS, ...ofMapsAround] = path.map((_, up) => commentsAt(path.slice(0, path.length - up)))
    const mention = mentions.get(name) ?? mentions.get(path.at(-1) ?? '')
    const hints = `${comments.own}\n${text}`
    const { required, secret } = schema.at(path)
    const signs: Signs = {
      isPlaceholder: text !== '',
      words: wordsIn(withoutBrowserPrefix(name)).join(' '),
      isMarkedRequired: required === true,
      isMarkedSecret: secret === true,
      isSelfMade: isSelfMade(name, hints),
      takesTrue: text === '' && /\b(?:if|when|to) \W?true\b/i.test(comments.own),
      isSwitchedOff: isSwitchedOff(dist, path),
      nearby: comments.nearby,
      section: comments.section ?? ofMapsAround.map((each) => each?.nearby ?? each?.section).find(Boolean),
      instructions: mention && (mention.need ?? 'named'),
    }
    const help = `${comments.own}\n${mention?.lines ?? ''}`
    const form = signs.isSelfMade ? secretForm(text, help, isLaravel && name === 'APP_KEY') : undefined
    return { path, value, signs, form }
  })
  const scoreOf = scorerAmong(found.map(({ signs }) => signs))
  return found.map(({ signs, ...key }) => ({ ...key, score: scoreOf(signs), isPlaceholder: signs.isPlaceholder }))
}

/** From the last layer that has the key. */
function commentFinder(layers: readonly Document[]): (path: Path) => Comments | undefined {
  const byMap = new Map<Mapping, Map<Entry, Comments>>()
  return (path) => {
    const document = layers.findLast(({ root }) => entryAt(root, path))
    const map = path.length > 1 ? entryAt(document?.root, path.slice(0, -1))?.value : document?.root
    if (!document || map?.kind !== 'map') return undefined
    if (!byMap.has(map)) byMap.set(map, commentsOfMap(document, map))
    return byMap.get(map)?.get(entryAt(document.root, path) as Entry)
  }
}

/** By `enabled: false` in a map around it, or by STRIPE_ENABLED=false for STRIPE_KEY. */
function isSwitchedOff(root: Mapping, path: Path): boolean {
  const service = withoutBrowserPrefix(path.at(-1) ?? '').split('_', 1)[0]
  const switches = [
    ...path
      .slice(1)
      .flatMap((_, index) => ['enabled', 'enable', 'use'].map((word) => [...path.slice(0, index + 1), word])),
    ...[`${service}_ENABLED`, `${service}_ENABLE`, `ENABLE_${service}`, `USE_${service}`].map((name) => [name]),
  ]
  return switches.some((each) => /^(?:false|0)$/i.test(textOf(entryAt(root, each)?.value)))
}
