import { isTypedHidden, marksOf } from '../../builder/display'
import { runBeforeBuild } from '../../builder/extras'
import { readProjects } from '../../builder/projects'
import { findTarget, overruledFindings, readSetValue, type SetTarget, updateForSet } from '../../builder/set'
import { shelfFile } from '../../builder/shelf'
import { withAnswersKept, writeUpdates } from '../../builder/write'
import { writtenFindings } from '../../builder/written'
import { Checkout } from '../../checkout/checkout'
import { PathMap } from '../../formats/path-map'
import { decode } from '../../formats/text/text-file'
import { type Node, nodeAt } from '../../formats/tree'
import { servesMembers } from '../../project/install-script'
import { readManifest } from '../../project/manifest'
import type { Project } from '../../project/project'
import type { Answer } from '../../sync/decision'
import { ParamsError } from '../../system/errors'
import { withProjectLock } from '../../system/lock'
import { path } from '../../system/node'
import { MAX_FILE_BYTES } from '../../system/read'
import { readInput } from '../../system/read-bytes'
import { type Invocation, UsageError } from '../command'
import { isTerminal } from '../output'
import { askUntilValid, withSession } from '../prompts/session'

export async function run(invocation: Invocation): Promise<void> {
  const { root, env, flag, output } = invocation
  const [name = '', given] = invocation.operands
  if (flag('default') && given !== undefined) throw new UsageError('Give a VALUE or --default, not both.')
  const checkout = new Checkout(root, { processEnv: process.env, env })
  const projects = readProjects(checkout, { workspaces: servesMembers(readManifest(root)) })
  const files = chosenFiles(invocation, projects)
  output.report(await runBeforeBuild(checkout, projects), 'build')
  const open = (): { checkout: Checkout; target: SetTarget } => {
    const checkout = new Checkout(root, { processEnv: process.env, env })
    return { checkout, target: findTarget(checkout, files, name) }
  }
  const { target } = open()
  const text = flag('default') ? undefined : await textFor(target, name, given)

  // The file is read afresh: it may have changed while the question was open.
  const { update, findings } = await withProjectLock(path.resolve(root, target.settings.home), () => {
    const { checkout, target } = open()
    const update = updateForSet(checkout, target, text === undefined ? undefined : checkedValue(target, name, text))
    const findings = [...update.plan.findings, ...overruledFindings(checkout, target), ...writeUpdates(root, [update])]
    return { update, findings }
  }).catch((error: unknown) => {
    const typed = given === undefined && text !== undefined ? readSetValue(target, text) : undefined
    if (!typed || typed.problem !== undefined) throw error
    throw withAnswersKept(root, new Map([[target.settings, new PathMap<Answer>([[target.path, typed.value]])]]), error)
  })
  const { file, home } = update.file.settings
  const kept = update.plan.shelve.some(({ reason }) => reason === 'replaced')
    ? ` The old value is kept in ${shelfFile(home)}.`
    : ''
  output.info(update.text === undefined ? `"${name}" has that value already.` : `Set "${name}" in ${file}.${kept}`)
  if (!update.before) output.info('The file is new. For its other keys, run "params build".')
  output.report([...findings, ...writtenFindings(root, [update])], 'build')
}

function chosenFiles({ cwd, root, value }: Invocation, projects: readonly Project[]): SetTarget['settings'][] {
  const files = projects.flatMap((project) => project.files)
  const wanted = value('file')
  const chosen = files.filter(
    ({ file }) => wanted === undefined || path.resolve(root, file) === path.resolve(cwd, wanted),
  )
  if (chosen.length > 0) return chosen
  throw new UsageError(`--file has to be one of the local files: ${files.map(({ file }) => file).join(', ')}.`)
}

function checkedValue(target: SetTarget, name: string, text: string): Node {
  const typed = readSetValue(target, text)
  if (typed.problem === undefined) return typed.value
  throw new ParamsError('INVALID_VALUE', `"${name}" ${typed.problem}. Nothing was changed.`, {
    file: target.settings.file,
  })
}

async function textFor(target: SetTarget, name: string, given: string | undefined): Promise<string> {
  if (given === undefined || (given === '-' && isTerminal(0))) return ask(target, name)
  if (given !== '-') return given
  const bytes = await readInput('.', '-', 'standard input', MAX_FILE_BYTES)
  const text = decode(bytes, 'standard input').text.replace(/\r?\n$/, '')
  if (text !== '') return text
  throw new ParamsError(
    'MISSING_VALUE',
    `Standard input is empty, so nothing was changed. For an empty value, give "" as VALUE.`,
  )
}

async function ask(target: SetTarget, name: string): Promise<string> {
  const { dist, local, path: keys } = target
  const problemOf = (text: string): string | undefined => {
    const problem = text === '' ? 'needs a value; Ctrl-C leaves it as it is' : readSetValue(target, text).problem
    return problem && `${name} ${problem}.`
  }
  const answer = await withSession((session) => {
    const values = [local, dist.document].flatMap(({ root }) => nodeAt(root, keys) ?? [])
    for (const line of dist.schema.help(keys)) session.print(['dim', line])
    return askUntilValid(session, `New value of ${name}`, isTypedHidden(marksOf(target), keys, values), problemOf)
  })
  if (answer === undefined)
    throw new UsageError('There is no terminal to ask at. Give a VALUE, or - for standard input.')
  return answer
}
