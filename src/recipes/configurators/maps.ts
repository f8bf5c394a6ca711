// A recipe's `rename-map` and `env-map` join those of the project's block.
import { parseJsonObject } from '../../formats/json/data'
import { BLOCK, blockIn } from '../../project/manifest'
import { FILE_KEY } from '../changes/documents'
import { putKey } from '../changes/key'
import type { Job } from '../job'
import { parameterFile, parameterName } from '../site'

const MANIFEST = { file: 'package.json', format: 'json' } as const

export function maps(job: Job): void {
  const { plan, recipe } = job
  const { project } = plan.site
  const settings = parameterFile(project)
  if (!settings) return
  const own = (name: string): string => parameterName(settings, name)
  const pairs = [
    ...Object.entries(recipe.manifest['rename-map'] ?? {}).map(
      ([name, old]) => ['rename-map', own(name), own(old)] as const,
    ),
    ...Object.entries(recipe.manifest['env-map'] ?? {}).map(
      ([name, variable]) => ['env-map', own(name), variable] as const,
    ),
    // In a .env file, a variable of the same name counts already.
  ].filter(([, name, other]) => !settings.holdsVariables || name !== other)
  if (pairs.length === 0) return

  const text = plan.files.text(MANIFEST.file)
  const hasBlock = text !== undefined && blockIn(parseJsonObject(text, MANIFEST.file)) !== undefined
  if (text === undefined || (project.configured && !hasBlock)) {
    const lines = pairs.map(([map, name, other]) => `"${map}": { "${name}": "${other}" }`)
    if (project.configured) job.warn(`add this to the "${BLOCK}" block in composer.json:`, lines)
    return
  }
  const fileKey = { ...MANIFEST, key: FILE_KEY, value: settings.file }
  const isOurs = job.earlier({ kind: 'key', ...fileKey }) ?? plan.holdersOf({ kind: 'key', ...fileKey })[0]
  if (!hasBlock || isOurs) putKey(job, fileKey)
  for (const [map, name, value] of pairs) putKey(job, { ...MANIFEST, key: [BLOCK, map, name], value })
}
