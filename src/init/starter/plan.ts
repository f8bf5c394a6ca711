import type { Checkout } from '../../checkout/checkout'
import { findingAt } from '../../findings/finding'
import { formatOf } from '../../formats/registry'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { path } from '../../system/node'
import { joinChanges, type SetUpChanges } from '../changes'
import { starterName } from '../entries'
import { distFromLocal } from './from-local'

/** Makes a first dist file for each entry that has none. */
export function planStarters(checkout: Checkout, files: readonly FileSettings[]): SetUpChanges {
  const starters = new Map<string, Partial<SetUpChanges>>()
  for (const settings of files) {
    const { present, absent } = checkout.distFiles(settings)
    const name = absent && present.length === 0 ? starterName(absent) : undefined
    if (name !== undefined && !starters.has(name)) starters.set(name, planStarter(checkout, settings, name))
  }
  return joinChanges([...starters.values()])
}

function planStarter(checkout: Checkout, settings: FileSettings, name: string): Partial<SetUpChanges> {
  const local = checkout.text(settings.file) && checkout.document(settings.file, settings.format)
  if (!local?.root.entries.size) {
    const step = `${name}: created, for you to list the settings in`
    return { writes: [{ name, content: emptyDist(settings) }], steps: [step] }
  }
  const { text, blanked, droppedComments } = distFromLocal(local, settings)
  const left = [
    blanked.length > 0 && `the values of ${blanked.map((keys) => nameOf(settings, keys)).join(', ')}`,
    droppedComments > 0 && `${droppedComments} of its comments`,
  ].filter(Boolean)
  const cause = 'it was made from your own file, without the values and comments that could be secret.'
  const fix = 'Read it before you commit it, and give defaults where they help.'
  return {
    writes: [{ name, content: text }],
    steps: [
      `${name}: created from ${settings.file}${left.length > 0 ? `, without ${left.join(', and without ')}` : ''}`,
    ],
    findings: [findingAt({ file: name }, 'UNREAD_DIST_FILE', cause, fix)],
  }
}

/** For a project that has no settings yet. */
function emptyDist(settings: FileSettings): string {
  const { parameterKeys = [], file } = settings
  if (formatOf(settings).alwaysInBraces)
    return `${JSON.stringify(Object.fromEntries(parameterKeys.map((key) => [key, {}])), null, 2)}\n`
  return [
    `# List each setting here with its default, as in "${formatOf(settings).sampleLine}". An install adds it to ${path.basename(file)}.`,
    '# The comment above a setting is shown when it is asked for.',
    ...parameterKeys.map((key) => `${key}:`),
    '',
  ].join('\n')
}
