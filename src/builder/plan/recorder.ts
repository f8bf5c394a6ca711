import { type Finding, findingAt } from '../../findings/finding'
import type { FindingCode } from '../../findings/table'
import type { Edit } from '../../formats/editing/edit-tree'
import { entryAt, isVacant, type Mapping, type Node, type Path, pathId, valueInTheWay } from '../../formats/tree'
import type { FileSettings } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import type { Schema } from '../../schema/schema'
import { MASK } from '../../schema/secrecy'
import { maskCredentials } from '../../schema/secret-shapes'
import type { Change } from '../api'
import { displayValue } from '../display'
import type { FilePlan, PlanInput } from './plan-file'

/** The loader would take the percent signs of such a password for a reference or an escape. */
export function percentSignsIn({ settings, schema }: Recorder['context'], path: Path, value: Node): Finding[] {
  const text =
    value.kind === 'scalar' && !settings.holdsVariables && settings.references && !schema.at(path).secret
      ? String(value.value)
      : ''
  const reference = /%%|%(?![\da-f]{2}|env\()[^%\s]+%/i.exec(text.replace(/%env\([^%\s]+\)%|^%[\w.]+%$/g, ''))?.[0]
  if (reference === undefined || (!schema.isSecret(path) && maskCredentials(text, MASK).includes(reference))) return []
  const name = nameOf(settings, path)
  const cause = `load() reads the percent signs in "${name}" as a reference.`
  return [
    findingAt(
      { file: settings.file, name },
      'PERCENT_SIGNS',
      cause,
      'If they are text, mark it @secret in the dist file.',
    ),
  ]
}

/** Adds to a plan, in the words that its report uses. */
export class Recorder {
  readonly context: { settings: FileSettings; schema: Schema }
  /** What the edits apply to. */
  readonly start: Mapping
  /** Paths that have a problem already, or stay missing. */
  readonly unsettled = new Set<string>()

  /** Keys of the dist file that the local file is not to get. */
  readonly leftOut = new Map<string, Path>()

  constructor(
    readonly plan: FilePlan,
    readonly input: PlanInput,
  ) {
    this.context = { settings: input.settings, schema: input.dist.schema }
    this.start = (input.local ?? input.dist.document).root
  }

  canSet(path: Path, tree: Mapping, what: string): boolean {
    if (this.isUnsettled(path)) return false
    const holder = valueInTheWay(tree, path)
    if (!holder) return true
    const name = this.nameOf(path)
    const cause = `${what} is not used for "${name}", because "${this.nameOf(holder)}" is not a map here.`
    this.warn(path, 'VALUE_IN_THE_WAY', cause)
    return false
  }

  warnOfPercentSigns(path: Path, value: Node): void {
    this.plan.findings.push(...percentSignsIn(this.context, path, value))
  }

  leaveOut(path: Path): void {
    this.leftOut.set(pathId(path), path)
  }

  /** Takes back the edits that add the keys which are left out, and removes those that come inside copied text. */
  settleLeftOut(): void {
    const { plan, leftOut } = this
    if (leftOut.size === 0) return
    const predecessors = new Map<string, string | null | undefined>()
    const edits = plan.edits.flatMap((edit): Edit[] => {
      if (edit.kind !== 'set') return [edit]
      const before = typeof edit.after === 'string' ? pathId([...edit.path.slice(0, -1), edit.after]) : ''
      const after = predecessors.has(before) ? predecessors.get(before) : edit.after
      if (!leftOut.has(pathId(edit.path))) return [{ ...edit, after }]
      predecessors.set(pathId(edit.path), after)
      return []
    })
    plan.edits = [
      ...edits,
      ...Array.from(
        leftOut.values(),
        (path): Edit => ({ kind: 'remove', path, tidy: this.input.cancelled ? 'section' : 'key' }),
      ),
    ]
  }

  /** Follows the `note` of the change that replaces it. */
  keepReplaced(path: Path): void {
    const { local } = this.input
    const entry = entryAt(local?.root, path)
    if (!local || !entry || isVacant(entry.value) || (entry.value.kind === 'scalar' && entry.value.value === '')) return
    this.plan.shelve.push({ path, reason: 'replaced', source: { document: local, entry } })
    const change = this.plan.changes.at(-1)
    if (change) change.oldValueKept = true
  }

  private isUnsettled(path: Path): boolean {
    return this.unsettled.size > 0 && path.some((_, index) => this.unsettled.has(pathId(path.slice(0, index + 1))))
  }

  warn(path: Path, code: FindingCode, cause: string, fix?: string): void {
    this.plan.findings.push(findingAt({ file: this.input.settings.file, name: this.nameOf(path) }, code, cause, fix))
  }

  /** For a finding that stops the build. */
  report(path: Path, error: Finding): void {
    this.unsettled.add(pathId(path))
    this.plan.findings.push(error)
  }

  note(action: Change['action'], path: Path, details: Partial<Change> = {}): void {
    this.plan.changes.push({ action, name: this.nameOf(path), ...details })
  }

  /** `variable` is the one that the value comes from. */
  shown(path: Path, value: Node, variable?: string): Pick<Change, 'value'> {
    const { showValues, markOf, isSecretVariable } = this.input
    if (!showValues) return {}
    const isSecret = variable !== undefined && isSecretVariable?.(variable)
    return { value: displayValue(isSecret ? () => 'secret' : markOf, path, value) }
  }

  nameOf(path: Path): string {
    return nameOf(this.input.settings, path)
  }
}
