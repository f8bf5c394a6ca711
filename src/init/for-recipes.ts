// The part of `init` without which a recipe's parameters would go to the wrong file, or push the user's own out.

import { findDistFiles } from '../project/dist-files'
import type { FileSettings } from '../project/file-settings'
import { isTreatedAsText } from '../project/file-settings'
import { BLOCK } from '../project/manifest'
import { type Project, readProject } from '../project/project'
import { attempt, ParamsError } from '../system/errors'
import { trackedFiles } from '../system/git-state'
import { exists } from '../system/read'
import type { FileWrite } from '../system/write'
import { findAdoptions } from './adoptions'
import { planIgnores } from './ignores'
import { blockEdit, manifestWrite } from './manifest'
import { distFilesOf, type InitPlan } from './plan'

type Steps = { project: Project; writes: FileWrite[]; steps: string[] }

/** `targetOf` gives the file that takes the parameters. */
export function planForRecipes(
  root: string,
  targetOf: (project: Project) => FileSettings | undefined,
): Steps | undefined {
  const project = readProject(root)
  const target = targetOf(project)
  if (!target || !findDistFiles(root, target, () => 'dev').absent) return undefined
  if (!exists(root, target.file)) return project.configured ? undefined : withExamples(project)
  const plan: Pick<InitPlan, 'writes' | 'steps' | 'findings'> = { writes: [], steps: [], findings: [] }
  distFilesOf(root, target, plan)
  const ignores = planIgnores(root, trackedFiles(root, [target.file]).length > 0 ? [] : [target.file], [])
  const steps = [...ignores.steps, ...plan.steps.map((step) => `${step}. Read it before you commit it`)]
  return { project, writes: [...ignores.writes, ...plan.writes], steps }
}

function withExamples(unconfigured: Project): Steps | undefined {
  const { root, manifest } = unconfigured
  const found = exists(root, 'package.json') ? attempt(() => findAdoptions(root, [unconfigured], {})) : undefined
  // The one for the app itself: a monorepo's members are not this package's to adopt.
  const entry =
    found instanceof ParamsError
      ? undefined
      : found?.entries
          .get('.')
          ?.find((each) => /^(?:config\/)?[^/]+$/.test(each.file) && !isTreatedAsText(each) && each.example !== '.env')
  const project = entry && readProject(root, { config: entry })
  const [settings] = project?.files ?? []
  const dists = settings ? findDistFiles(root, settings, () => 'dev').present : []
  if (!entry || !project || dists.length === 0) return undefined
  const ignores = planIgnores(root, [entry.file], dists)
  return {
    project,
    writes: [...ignores.writes, manifestWrite(root, 'package.json', [blockEdit(manifest, entry)])],
    steps: [...ignores.steps, `package.json: added ${entry.file} to "${BLOCK}"`],
  }
}
