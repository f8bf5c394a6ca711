// The part of `init` without which a recipe's parameters would go to the wrong file, or push the user's own out.

import type { Checkout } from '../checkout/checkout'
import { editedFile } from '../project/edit-file'
import { type FileSettings, isTreatedAsText } from '../project/file-settings'
import { BLOCK } from '../project/manifest'
import { type Project, readProject } from '../project/project'
import { ifPossible } from '../system/errors'
import { trackedFiles } from '../system/git-state'
import { exists } from '../system/read'
import { findAdoptions } from './adoptions'
import { developerCheckout, joinChanges, type SetUpChanges } from './changes'
import { blockEdit } from './entries'
import { planIgnores } from './ignores'
import { planStarters } from './starter/plan'

type Preparation = Pick<SetUpChanges, 'writes' | 'steps'> & { project: Project }

/** `targetOf` gives the file that takes the parameters. */
export function planForRecipes(
  root: string,
  targetOf: (project: Project) => FileSettings | undefined,
): Preparation | undefined {
  const [checkout, project] = [developerCheckout(root), readProject(root)]
  const target = targetOf(project)
  if (!target || !checkout.distFiles(target).absent) return undefined
  if (!exists(root, target.file)) return project.configured ? undefined : adoptExample(checkout, project)
  const { writes, steps } = planStarters(checkout, [target])
  const ignores = planIgnores(root, trackedFiles(root, [target.file]).length > 0 ? [] : [target.file], [])
  const starter = { writes, steps: steps.map((step) => `${step}. Read it before you commit it`) }
  return { project, ...joinChanges([ignores, starter]) }
}

function adoptExample(checkout: Checkout, unconfigured: Project): Preparation | undefined {
  const { root, manifest } = unconfigured
  const found = exists(root, 'package.json') ? ifPossible(() => findAdoptions(checkout, [unconfigured], {})) : undefined
  // The one for the app itself: a monorepo's members are not this package's to adopt.
  const entry = found?.entries
    .get('.')
    ?.find((each) => /^(?:config\/)?[^/]+$/.test(each.file) && !isTreatedAsText(each) && each.example !== '.env')
  if (!entry) return undefined
  const project = readProject(root, { config: entry })
  const dists = project.files.flatMap((settings) => checkout.distFiles(settings).present)
  if (dists.length === 0) return undefined
  const block = {
    writes: [editedFile(root, 'package.json', [blockEdit(manifest, entry)])],
    steps: [`package.json: added ${entry.file} to "${BLOCK}"`],
  }
  return { project, ...joinChanges([planIgnores(root, [entry.file], dists), block]) }
}
