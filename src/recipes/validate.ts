import os from 'node:os'
import { describeFinding, explanationIn } from '../findings/finding'
import { didYouMean } from '../findings/suggest'
import { plainData } from '../formats/json/data'
import { parseDocument } from '../formats/registry'
import { nodeAt, textOf } from '../formats/tree'
import { readEvents } from '../formats/yaml/events'
import { DEFAULT_FILE } from '../project/project'
import { conform } from '../schema/annotations'
import { Schema } from '../schema/schema'
import { catching, ParamsError } from '../system/errors'
import { path } from '../system/node'
import { exists, realPath } from '../system/read'
import { SCRIPT_KINDS } from './auto-scripts'
import { isRecipeVersion, rangeOf } from './constraints'
import { readableText } from './content'
import { planInstall, unconfigure } from './make-plan'
import type { Plan } from './plan'
import { type RecipeProject, readRecipeProject } from './project'
import type { Recipe } from './recipe'
import { Repository, recipeInFolder } from './sources/repository'

/** Checks one recipe's folder, or each recipe of a repository, by planning it into an empty project and out again. */
export function validateFolder(root: string, cwd: string, given: string): { count: number; problems: string[] } {
  const folder = realPath(cwd, given)
  // A plan writes nothing, so this folder is never made.
  const empty = readRecipeProject(path.join(os.tmpdir(), `params-trial-${process.pid}-${Date.now()}`))
  const project = { ...empty, expand: readRecipeProject(root).expand }
  const repository = new Repository(project, folder, given)
  const readers = exists(folder, 'manifest.json')
    ? [() => recipeInFolder(project, nameFor(folder), given, cwd)]
    : repository
        .packages()
        .flatMap((name) => repository.versions(name).map((version) => () => repository.read(name, version)))
  if (readers.length === 0) {
    const explanation = 'it holds no manifest.json, and no <package>/<major.minor>/manifest.json. Name another folder.'
    throw new ParamsError('NO_RECIPE', explanation, { file: given })
  }
  const problems = readers.flatMap((read) => catching(() => problemsOf(project, read()), messageOf))
  return { count: readers.length, problems: [...problems, ...aliasClashes(repository)] }
}

function nameFor(folder: string): string {
  return isRecipeVersion(path.basename(folder)) ? path.basename(path.dirname(folder)) : 'recipe'
}

function problemsOf(project: RecipeProject, recipe: Recipe): string[] {
  const { manifest, manifestFile } = recipe
  const problems: string[] = []
  for (const [name, constraint] of Object.entries(manifest.conflict ?? {})) {
    if (!rangeOf(constraint)) problems.push(`the conflict with ${name} is no version range. Write it as "<2.0".`)
  }
  for (const [command, kind] of Object.entries(manifest['composer-scripts'] ?? {})) {
    if (!SCRIPT_KINDS.includes(kind))
      problems.push(`the kind of "${command}" is none of ${SCRIPT_KINDS.join(', ')}.${didYouMean(kind, SCRIPT_KINDS)}`)
    if (/\s(?:&&|\|\|?|>>?|<)\s/.test(command.replace(/"[^"]*"|'[^']*'/g, '')))
      problems.push(`"${command}" needs a shell, and gets none. Make it several commands, or a file.`)
  }
  const plan = planInstall(project, [recipe])
  const blocks = plan.entries.get(recipe.name)?.changes.filter((change) => change.kind === 'block' && change.section)
  for (const file of new Set(blocks?.map((change) => change.file)))
    parseDocument('yaml', plan.linesOf(file).text, `${manifestFile}: as written to ${file}`)
  if (manifest.container) problems.push(...faultsInParameters(plan))
  const stuck = unconfigure(plan, [recipe.name]).files.changed()
  problems.push(...stuck.map(({ name }) => `removal would leave ${name} behind. See that no two steps overlap in it.`))
  return [
    ...recipe.findings.map(describeFinding),
    ...unreadableCopies(project, recipe),
    ...problems.map((problem) => `${manifestFile}: ${problem}`),
  ]
}

function faultsInParameters(plan: Plan): string[] {
  const dist = parseDocument('yaml', plan.linesOf(`${DEFAULT_FILE}.dist`).text, 'container')
  const schema = new Schema([dist])
  const unfit = [...schema.annotated.values()].flatMap(({ path: keys, annotations }) => {
    const node = nodeAt(dist.root, keys)
    // A default may be there to be replaced, or stand for another value.
    const isChecked = node && !annotations.required && !textOf(node).includes('%') && textOf(node) !== ''
    const problem = isChecked ? conform(plainData(node), annotations, false).problem : undefined
    return problem ? `the default of "${keys.at(-1)}" ${problem}.` : []
  })
  return [...schema.findings.map(explanationIn), ...unfit]
}

/** What the loader will read has to be a file of keys; any other need only be well-formed. */
function unreadableCopies({ expand }: RecipeProject, { recipeFiles, manifestFile }: Recipe): string[] {
  return recipeFiles.flatMap(({ name, bytes }) => {
    const [target, text] = [path.posix.normalize(expand(name)), expand(readableText(bytes) ?? '')]
    const file = `${manifestFile}: as copied to ${target}`
    const [ending, isYaml] = /\.(?:(ya?ml)|jsonc?)(?:\.dist)?$/.exec(target) ?? []
    const parse = (): string[] => {
      if (/^config\/(?:packages\/|services)/.test(target)) parseDocument(isYaml ? 'yaml' : 'json', text, file)
      else if (isYaml) readEvents({ file, text })
      else parseDocument('json', `{"":${text}\n}`, file)
      return []
    }
    return ending ? catching(parse, messageOf) : []
  })
}

const messageOf = ({ message }: ParamsError): string => message

function aliasClashes(repository: Repository): string[] {
  const owners = new Map<string, string>(repository.packages().map((name) => [name, name]))
  return [...owners.keys()].flatMap((name) =>
    [...new Set(repository.aliasesOf(name))].flatMap((alias) => {
      const owner = owners.get(alias) ?? name
      owners.set(alias, owner)
      return owner === name
        ? []
        : [`${repository.label}: the alias "${alias}" of ${name} also stands for ${owner}. Drop one.`]
    }),
  )
}
