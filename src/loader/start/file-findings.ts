// What one configured file lacks, held against its dist files.

import { type Finding, findingAt } from '../../findings/finding'
import { someOf } from '../../findings/suggest'
import { parseDocument } from '../../formats/registry'
import { readText } from '../../formats/text/text-file'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { paramsCommand } from '../../project/runner'
import { path } from '../../system/node'
import type { Variables } from '../../variables/variables'
import { lackingKeys } from './lacking-keys'
import { undefinedVariables, unfitVariables } from './variables'

export interface StartOptions {
  /** So that a caller which reads the same files need not parse them again. */
  parse?: typeof parseDocument
  /** Also what is no reason to refuse. */
  withWarnings?: boolean
}

export function fileFindings(
  root: string,
  settings: FileSettings,
  distTexts: readonly { name: string; text: string }[],
  variables: Variables,
  { parse = parseDocument, withWarnings = false }: StartOptions,
): Finding[] {
  const { file, filePattern, format, holdsVariables, distFiles } = settings
  const params = paramsCommand(variables.processEnv, 'npm')
  const dists = distTexts.map(({ name, text }) => parse(format, text, name))
  if (holdsVariables) {
    const local = withWarnings && variables.cascade.documents.find((each) => each.file === path.posix.normalize(file))
    return [
      ...unfitVariables(settings, dists, variables, params),
      ...(local ? undefinedVariables(dists, local, variables, params) : []),
    ]
  }
  const isLayered = [filePattern, ...distFiles.flat()].some((name) => name?.includes('{env}'))
  const fix = `Run "${params} build${isLayered ? ` --env ${variables.environment}` : ''}".`
  const text = readText(root, file)?.text
  if (text === undefined) return [findingAt({ file }, 'NO_LOCAL_FILE', 'the file does not exist.', fix)]
  const names = lackingKeys(settings, dists, parse(format, text, file), variables).map((keys) => nameOf(settings, keys))
  return names.length === 0
    ? []
    : [findingAt({ file }, 'MISSING_KEY', `it lacks ${someOf(names)}, which the dist file has.`, fix)]
}
