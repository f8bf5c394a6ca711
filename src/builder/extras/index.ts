// Everything that a build does beyond `sync`. A line says when its extra applies. `npm run build` makes every import
// lazy, so the extra's code is only loaded then. No other file imports an extra: delete one with its line, and all else
// still works. What may remain is its rows in the table of findings, and the fields that it stores.
import type { Checkout } from '../../checkout/checkout'
import type { Finding } from '../../findings/finding'
import { isDotenvExample } from '../../project/file-settings'
import type { Project } from '../../project/project'
import type { FileInBuild } from '../file'
import type { Extra } from '../plan'
import { blanks } from './blanks'
import { changedDefaults } from './changed-defaults'
import { commentedOutKeys } from './commented-out-keys'
import {
  hasBlanks,
  hasNewDefaults,
  mayGainKeys,
  mayGenerate,
  mayHaveRenames,
  mayHaveSuppliers,
  mayKeepDroppedKeys,
  sharesWithWorktrees,
  unofferedOptions,
} from './conditions'
import { copiedSecrets } from './copied-secrets'
import { droppedKeys } from './dropped-keys'
import { emptyKeysAsComments } from './empty-keys-as-comments'
import { generatedSecrets } from './generated-secrets'
import { guessedRenames } from './guessed-renames'
import { madeUpSecrets } from './made-up-secrets'
import { movedKeys } from './moved-keys'
import { optionsInComments } from './options-in-comments'
import { sampleSecrets } from './sample-secrets'
import { shelvedValues } from './shelved-values'
import { suppliedKeys } from './supplied-keys'
import { oldNamesInUse } from './trails/old-names'
import { trails } from './trails/trails'
import { copyIntoWorktree } from './worktrees'

export interface ListedExtra {
  beforeBuild?: (checkout: Checkout, project: Project) => Promise<Finding[]> | false
  forFile?: (file: FileInBuild) => Extra | false | undefined
}

/** Of two sources, the earlier has the first word on a key. Plans are amended in this order too. */
const EXTRAS: readonly ListedExtra[] = [
  { beforeBuild: (checkout, project) => sharesWithWorktrees(project) && copyIntoWorktree(checkout, project) },

  // The owner's value for a key may be in another place.
  { forFile: (file) => file.hasOldNames && trails(file) },
  { forFile: (file) => (file.isOutOfStep || file.movedAway.length > 0) && movedKeys(file) },
  { forFile: (file) => (file.isOutOfStep || file.hasOldNames) && file.shelf().length > 0 && shelvedValues(file) },
  { forFile: (file) => mayHaveRenames(file) && guessedRenames(file) },

  // A key may get another value than the owner's or the default, or stay out of the file.
  { forFile: (file) => (file.settings.copiesSecrets || file.remembered.keys?.copied) && copiedSecrets(file) },
  { forFile: (file) => hasBlanks(file) && blanks(file) },
  { forFile: (file) => mayGainKeys(file) && file.settings.respectsCommentedOut && commentedOutKeys(file) },
  { forFile: (file) => mayGainKeys(file) && mayHaveSuppliers(file) && suppliedKeys(file) },
  { forFile: (file) => mayGainKeys(file) && file.settings.isExample && madeUpSecrets(file) },
  { forFile: (file) => file.liveEnvironment !== undefined && sampleSecrets(file) },
  { forFile: (file) => mayGenerate(file) && generatedSecrets(file) },
  { forFile: (file) => (hasNewDefaults(file) || file.occasion === 'check') && changedDefaults(file) },

  // These only read the decisions.
  { forFile: (file) => (file.hasOldNames || file.acceptsRenames || file.replies.length > 0) && oldNamesInUse(file) },
  { forFile: (file) => mayGainKeys(file) && isDotenvExample(file.settings) && emptyKeysAsComments(file) },
  { forFile: (file) => file.addsOptions && unofferedOptions(file).length > 0 && optionsInComments(file) },
  { forFile: (file) => mayKeepDroppedKeys(file) && droppedKeys(file) },
]

export function extrasFor(file: FileInBuild): Extra[] {
  return EXTRAS.flatMap(({ forFile }) => forFile?.(file) || [])
}

export async function runBeforeBuild(checkout: Checkout, projects: readonly Project[]): Promise<Finding[]> {
  const findings: Finding[] = []
  for (const project of projects)
    for (const { beforeBuild } of EXTRAS) findings.push(...((await beforeBuild?.(checkout, project)) || []))
  return findings
}
