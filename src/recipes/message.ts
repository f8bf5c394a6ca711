// The code in a recipe's message, as it has to read in this project.
import { exists } from '../system/read'
import type { Recipe } from './recipe'
import { parameterFile, parameterName, type Site } from './site'

export function messageFor({ root, project, expand }: Site, { message = '', manifest }: Recipe): string {
  const settings = parameterFile(project)
  const named = expand(message).replace(/(?<=\.(?:get|has)\((['"]))[^'"\n]+(?=\1\))/g, (name) =>
    settings && Object.hasOwn(manifest.container ?? {}, name) ? parameterName(settings, name) : name,
  )
  if (project.manifest.type !== 'module' && !exists(root, 'tsconfig.json')) return named
  return named.replace(
    /^([ \t]*)const (\w+|\{[\w ,]+\}) = require\((['"][^'"\n]+['"])\)(?=;?\r?$)/gm,
    '$1import $2 from $3',
  )
}
