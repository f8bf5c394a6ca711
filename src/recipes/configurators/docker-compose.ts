import { isJsonObject, type JsonObject } from '../../formats/json/data'
import { nodeOf } from '../../formats/tree'
import { inlineYaml, stringYaml } from '../../formats/yaml/inline'
import { putBlock } from '../changes/block'
import { findSection, isContent, isEmptyValue, openSection } from '../changes/heading'
import { findBlock, topLevelKey } from '../changes/markers'
import { splitLines } from '../lines'
import { type ComposeSections, namesComposeFiles } from '../manifest'
import type { RecipePlanner } from '../plan'

/** In the order in which Docker looks for them. */
const MAIN_FILES = ['compose.yaml', 'compose.yml', 'docker-compose.yml', 'docker-compose.yaml']
const USUAL_NAME = /^(?:docker-)?compose(\.[\w-]+)?\.ya?ml$/

export function dockerCompose(planner: RecipePlanner): void {
  const given = planner.recipe.manifest['docker-compose'] ?? {}
  const byFile = namesComposeFiles(given) ? given : { 'compose.yaml': given as ComposeSections }
  // A service that the project has already is left alone in the override file too.
  const taken = new Set<string>()
  for (const [name, sections] of Object.entries(byFile)) {
    for (const [section, content] of Object.entries(sections)) {
      const lines = (Array.isArray(content) ? content : linesOfMap(content)).flatMap((line) =>
        splitLines(planner.expand(line)),
      )
      putSection(planner, planner.locate(fileFor(planner, name)), section, lines, taken)
    }
  }
}

function putSection(
  planner: RecipePlanner,
  file: string,
  section: string,
  wanted: readonly string[],
  taken: Set<string>,
): void {
  const all = planner.plan.linesOf(file)
  const own = findBlock(all, { marker: planner.recipe.name, section })
  const present = findSection(own ? all.remove(own) : all, section)
  if ((present && !isEmptyValue(present.value)) || all.text.trimStart().startsWith('{')) {
    planner.warn(`skipped "${section}" in ${file}: it is not written as an indented map.`, wanted)
    return
  }
  const model = findSection(all, section)?.content[0] ?? all.all.find((line) => /^ /.test(line) && isContent(line))
  const indent = /^ +/.exec(model ?? '')?.[0] ?? '  '
  for (const line of present?.content ?? []) taken.add(`${section}.${topLevelKey(line.slice(indent.length)) ?? ''}`)
  let isLeftOut = false
  const lines = wanted.filter((line) => {
    const name = topLevelKey(line)
    if (name === undefined) return !isLeftOut
    isLeftOut = taken.has(`${section}.${name}`)
    if (isLeftOut) planner.note(`left "${name}" under "${section}" as it is: it was there before.`)
    return !isLeftOut
  })
  if (lines.length < wanted.length && !lines.some(isContent)) return
  putBlock(planner, {
    file,
    section,
    lines: lines.map((line) => line && indent + line),
    place: () => openSection(planner, file, section),
  })
}

/** The project's own spelling of the file's name, where it has one. */
function fileFor({ files }: RecipePlanner, name: string): string {
  const usual = USUAL_NAME.exec(name)
  if (!usual) return name
  const variantOf = (main: string): string => main.replace(/(?=\.ya?ml$)/, usual[1] ?? '')
  const main = MAIN_FILES.find((candidate) => files.isFile(candidate))
  return MAIN_FILES.map(variantOf).find((candidate) => files.isFile(candidate)) ?? (main ? variantOf(main) : name)
}

function linesOfMap(map: JsonObject): string[] {
  return Object.entries(map).flatMap(([key, value]) =>
    isJsonObject(value)
      ? [`${stringYaml(key)}:`, ...linesOfMap(value).map((line) => `  ${line}`)]
      : [`${stringYaml(key)}: ${inlineYaml(nodeOf(value))}`],
  )
}
