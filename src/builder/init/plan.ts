import type { Finding } from '../../findings/finding'
import { warningAt } from '../../findings/finding'
import { editDocument } from '../../formats/edit-document'
import type { Edit } from '../../formats/editing/edit-tree'
import { isJsonObject } from '../../formats/json/data'
import { formatOf, formatOfName, parseDocument } from '../../formats/registry'
import { bytesFor, readText } from '../../formats/text/text-file'
import { nodeOf, scalarOf } from '../../formats/tree'
import type { FileConfig } from '../../project/block'
import { findDistFiles } from '../../project/dist-files'
import type { FileSettings } from '../../project/file-settings'
import { ignoreInGit } from '../../project/gitignore'
import { BLOCK } from '../../project/manifest'
import { nameOf } from '../../project/names'
import { DEFAULT_FILE, type Project, readProject } from '../../project/project'
import { ParamsError } from '../../system/errors'
import { exists } from '../../system/read'
import type { FileWrite } from '../../system/write'
import { distFromLocal, exampleDist } from './starter-dist'

export interface InitPlan {
  writes: FileWrite[]
  /** What the writes do, in words. */
  steps: string[]
  findings: Finding[]
  localFiles: string[]
}

const HOOK = 'params build'
const FOLDERS = ['', 'config/', 'app/config/']
const KNOWN_FILES = [
  ...FOLDERS.flatMap((folder) => [`${folder}parameters.yml`, `${folder}parameters.yaml`]),
  '.env',
  'config.json',
]

/** `named` is the local file to set up, where the project's own files do not show it. */
export function planInit(root: string, named: string | undefined): InitPlan {
  const manifest = readText(root, 'package.json')
  if (!manifest)
    throw new ParamsError('CONFIG', 'there is no such file here. Run "npm init" first.', { file: 'package.json' })
  const found = readProject(root)
  if (found.configured && named !== undefined && !found.files.some(({ file }) => file === named)) {
    throw new ParamsError(
      'CONFIG',
      `The project has an "${BLOCK}" block already. Add ${named} to it, then run "params init".`,
    )
  }
  // In a monorepo's root, the hook may be all that is wanted.
  const onlyServesMembers =
    /\bparams\s+build\b.*--workspaces/.test(postinstallOf(found)) && !found.configured && named === undefined
  if (onlyServesMembers) return { writes: [], steps: [], findings: [], localFiles: [] }
  const configs = found.configured
    ? undefined
    : (named === undefined ? recognisedFiles(root) : [named]).map((file) => configFor(root, file))
  const block = configs?.length === 1 ? configs[0] : configs
  const project = block ? readProject(root, { config: block }) : found
  const localFiles = project.files.map(({ file }) => file)
  const plan: InitPlan = {
    writes: ignoreInGit(root, localFiles),
    steps: [],
    findings: [...project.findings],
    localFiles,
  }
  if (plan.writes.length > 0) plan.steps.push(`.gitignore: ignored ${localFiles.join(', ')}`)
  for (const settings of project.files) addStarter(root, settings, plan)

  const edits: Edit[] = []
  const script = hookScript(project)
  if (script !== undefined) edits.push({ kind: 'set', path: ['scripts', 'postinstall'], value: scalarOf(script) })
  if (block) edits.push(...blockEdits(block))
  if (script !== undefined) plan.steps.push(`package.json: "postinstall" now runs "${HOOK}"`)
  if (block) plan.steps.push(`package.json: added the "${BLOCK}" block`)
  const { text } = editDocument(parseDocument('json', manifest.text, 'package.json'), edits)
  if (edits.length > 0)
    plan.writes.push({ name: 'package.json', content: bytesFor('package.json', text, manifest.encoding).bytes })
  if (isDevDependency(project)) {
    const cause = 'parameter-handler is in "devDependencies", so a production install would fail at the hook.'
    plan.findings.push(warningAt({ file: 'package.json' }, 'DEV_DEPENDENCY', cause, 'Move it to "dependencies".'))
  }
  return plan
}

/** Files with a dist come first; a lone local file counts only if there are none. */
function recognisedFiles(root: string): string[] {
  const withDist = KNOWN_FILES.filter((file) => distNameOf(root, file) !== undefined)
  if (withDist.length > 0) return withDist
  // A config.json alone is as likely to be committed as not.
  return [KNOWN_FILES.find((file) => file !== 'config.json' && exists(root, file)) ?? DEFAULT_FILE]
}

function distNameOf(root: string, file: string): string | undefined {
  const names = ['dist', 'example', 'sample'].flatMap((word) => [
    `${file}.${word}`,
    file.replace(/(?<=\w)\.\w+$/, `.${word}$&`),
  ])
  return names.find((name) => name !== file && exists(root, name))
}

function configFor(root: string, file: string): FileConfig {
  const format = formatOfName(file)
  const { holdsVariables, alwaysInBraces } = formatOf({ format })
  const dist = distNameOf(root, file)
  const isUsual = dist === undefined || dist === `${file}.dist` || (holdsVariables && dist === `${file}.example`)
  const model = dist ?? file
  const text = readText(root, model)?.text ?? ''
  const keys = parseDocument(format, text, model).root.entries
  const atRoot = !holdsVariables && (keys.size > 0 ? !keys.has('parameters') : alwaysInBraces)
  return { file, ...(!isUsual && { 'dist-file': dist }), ...(atRoot && { 'parameter-key': false as const }) }
}

function addStarter(root: string, settings: FileSettings, plan: InitPlan): void {
  const { present, absent } = findDistFiles(root, settings, () => 'dev')
  const name = absent?.find((candidate) => candidate.endsWith('.example')) ?? absent?.[0]
  if (present.length > 0 || name === undefined || plan.writes.some((write) => write.name === name)) return
  const text = readText(root, settings.file)?.text
  const local = text === undefined ? undefined : parseDocument(settings.format, text, settings.file)
  if (!local || local.root.entries.size === 0) {
    plan.writes.push({ name, content: exampleDist(settings, name) })
    plan.steps.push(`${name}: created, with example parameters`)
    return
  }
  const starter = distFromLocal(local)
  const blanked = starter.blanked.map((path) => nameOf(settings, path)).join(', ')
  plan.writes.push({ name, content: starter.text })
  plan.steps.push(`${name}: created from ${settings.file}${blanked ? `, without the secrets in ${blanked}` : ''}`)
  const cause = 'only values that look like secrets were blanked.'
  plan.findings.push(warningAt({ file: name }, 'UNREAD_DIST_FILE', cause, 'Read it before you commit it.'))
}

/** Undefined if the hook is there already. It runs first, since the rest of the script may need the parameters. */
function hookScript(project: Project): string | undefined {
  const existing = postinstallOf(project)
  if (/\bparams\s+build\b/.test(existing)) return undefined
  if (existing === '') return HOOK
  // Without brackets, `a || b` would hide a failed build.
  return `${HOOK} && ${/\|\||;/.test(existing) ? `(${existing})` : existing}`
}

/** Key by key, so that an object is laid out like the rest of the file. */
function blockEdits(block: FileConfig | FileConfig[]): Edit[] {
  if (Array.isArray(block)) return [{ kind: 'set', path: [BLOCK], value: nodeOf(block) }]
  return Object.entries(block).map(([key, value]) => ({ kind: 'set', path: [BLOCK, key], value: nodeOf(value) }))
}

function isDevDependency({ manifest: { devDependencies } }: Project): boolean {
  return isJsonObject(devDependencies) && 'parameter-handler' in devDependencies
}

function postinstallOf({ manifest: { scripts } }: Project): string {
  return isJsonObject(scripts) && typeof scripts.postinstall === 'string' ? scripts.postinstall.trim() : ''
}
