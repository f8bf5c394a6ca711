import { afterEdits, type Edit } from '../formats/edits'
import {
  type Document,
  entryAt,
  isVacant,
  type Mapping,
  type Node,
  nodeAt,
  type Path,
  pathId,
  sameValue,
  startsWithPath,
  valueInTheWay,
} from '../formats/tree'
import { type EnvOverride, envOverrides } from '../project/env-overrides'
import { nameOf } from '../project/names'
import type { Schema } from '../project/schema'
import type { FileSettings } from '../project/settings'
import type { Change, Problem } from './api'
import { type Comparison, compare, type Parameter } from './compare'
import { displayValue } from './display'
import type { Dist } from './dist'
import { isPlaceholder, secretFiller } from './generate'
import { invalidValues, invalidVariable, missingValue } from './problems'
import { type OpenQuestion, openQuestions, requiredParts } from './questions'
import { applicableRenames, type Rename } from './renames'
import type { ShelfItem, Shelved, Shelving } from './shelf'

/** By `pathId`; `'default'` is a plain Enter. */
export type Answers = ReadonlyMap<string, Node | 'default'>

export interface PlanInput {
  settings: FileSettings
  dist: Dist
  /** Undefined for a new file. */
  local: Document | undefined
  variable: (name: string) => string | undefined
  findShelved: (path: Path) => Shelved | undefined
  randomHex: (bytes: number) => string
  answers?: Answers | undefined
  /** Questions with no answer stay missing, and nothing is removed, instead of taking defaults. */
  cancelled?: boolean | undefined
  reask?: readonly string[] | undefined
  strict?: boolean | undefined
  showValues?: boolean | undefined
}

export interface FilePlan {
  /** For the local file's text, or for the dist's if there is no local file. */
  edits: Edit[]
  changes: Change[]
  questions: OpenQuestion[]
  problems: Problem[]
  warnings: string[]
  shelve: Shelving[]
  /** Items that are back in the file unchanged, so that the shelf need not keep them. */
  unshelve: ShelfItem[]
}

/** Pure: from the dist, the local file and the environment to the changes, each with its reason. */
export function planFile(input: PlanInput): FilePlan {
  return new Planner(input).run()
}

class Planner {
  private readonly plan: FilePlan = {
    edits: [],
    changes: [],
    questions: [],
    problems: [],
    warnings: [],
    shelve: [],
    unshelve: [],
  }
  private readonly context: { settings: FileSettings; schema: Schema }
  private readonly start: Mapping
  /** Paths that have a problem already, or stay missing. */
  private readonly unsettled = new Set<string>()

  constructor(private readonly input: PlanInput) {
    this.context = { settings: input.settings, schema: input.dist.schema }
    this.start = (input.local ?? input.dist.document).root
  }

  run(): FilePlan {
    const { plan, input, context } = this
    const { settings, local, variable, findShelved, reask = [] } = input
    const dist = input.dist.document
    const env = envOverrides({ ...context, dist: dist.root, local: local?.root, variable })
    const overridden = [...env.overrides, ...env.problems].map(({ path }) => path)
    const renames = applicableRenames(settings, dist, local)
    const comparison = compare({
      settings,
      dist,
      local,
      renames,
      overridden,
      findShelved,
      collectPresent: reask.length > 0,
    })
    const supplied = new Set([...overridden, ...renames.map(({ path }) => path)].map(pathId))

    plan.edits = comparison.edits
    plan.questions = openQuestions(settings, context.schema, comparison, reask).filter(
      ({ path, missing }) => !missing || !supplied.has(pathId(path)),
    )
    for (const problem of env.problems) this.report(problem.path, invalidVariable(context, problem))
    for (const { path } of comparison.restored) this.note('restore', path)
    this.fillMissing(comparison, supplied)
    this.applyAnswers()
    this.finishRenames(renames, comparison)
    this.removeOutdated(renames, comparison)
    this.applyOverrides(env.overrides)

    const result = afterEdits(
      this.start,
      context.schema.annotated.size + comparison.restored.length > 0 ? plan.edits : [],
    )
    plan.problems = plan.problems.concat(invalidValues(context, result, local, (path) => this.isUnsettled(path)))
    for (const { path, shelved } of comparison.restored) {
      if (sameValue(shelved.entry.value, nodeAt(result, path))) plan.unshelve.push(shelved.item)
    }
    return plan
  }

  private fillMissing({ missing, sections }: Comparison, supplied: ReadonlySet<string>): void {
    const { plan, context } = this
    const { answers, cancelled, strict } = this.input
    const asked = new Set(plan.questions.map((question) => question.missing))
    const unanswered = new Set(
      plan.questions.filter(({ path }) => !answers?.has(pathId(path))).map((question) => question.missing),
    )
    const answered = new Set(
      plan.questions.filter(({ path }) => answers?.has(pathId(path))).map((question) => question.missing),
    )
    const fill = secretFiller(this.input.randomHex)
    const generate = ({ path, value }: Parameter): void => {
      for (const secret of fill(value, path)) plan.edits.push({ kind: 'set', ...secret })
    }

    for (const parameter of missing) {
      const { path, value } = parameter
      const answer = answers?.get(pathId(path))
      if (cancelled && unanswered.has(parameter) && !answered.has(parameter)) this.leaveMissing(path)
      else if (answer !== undefined && answer !== 'default') this.note('add', path, { source: 'answer' })
      else if (isPlaceholder(value)) {
        generate(parameter)
        this.note('add', path, { source: 'generated' })
      } else {
        generate(parameter)
        this.note(
          'add',
          path,
          answered.has(parameter) ? { source: 'answer' } : { source: 'default', ...this.shown(path, value) },
        )
        const lacking = requiredParts(context.schema, parameter).filter(
          (part) => !supplied.has(pathId(part.path)) && !answers?.has(pathId(part.path)),
        )
        if (!cancelled) for (const part of lacking) this.report(part.path, missingValue(context, part.path, 'required'))
        // At a terminal, strict mode leaves the values that `ask` passes over to their defaults.
        const takesDefault = answers ? asked.has(parameter) && !answered.has(parameter) : true
        if (strict && takesDefault && lacking.length === 0) this.report(path, missingValue(context, path, 'strict'))
      }
    }
    for (const section of sections) {
      generate(section)
      this.note('add', section.path, { source: 'section' })
    }
    if (cancelled) this.dropInsertsLeftMissing()
  }

  private leaveMissing(path: Path): void {
    this.unsettled.add(pathId(path))
    this.plan.edits.push({ kind: 'remove', path })
  }

  private dropInsertsLeftMissing(): void {
    this.plan.edits = this.plan.edits.filter(({ kind, path }) => kind !== 'set' || !this.unsettled.has(pathId(path)))
  }

  private applyAnswers(): void {
    for (const { path, value, missing } of this.plan.questions) {
      const answer = this.input.answers?.get(pathId(path))
      if (answer === undefined || answer === 'default' || sameValue(answer, value)) continue
      this.plan.edits.push({ kind: 'set', path, value: answer })
      if (missing) continue
      this.note('set', path, { source: 'answer' })
      this.keepReplaced(path)
    }
  }

  private finishRenames(renames: readonly Rename[], { renamed }: Comparison): void {
    for (const rename of renames) {
      const { path, oldPath, source } = rename
      if (!renamed.has(rename) && !this.canSet(path, this.start, `the value of "${this.nameOf(oldPath)}"`)) continue
      if (!renamed.has(rename)) this.plan.edits.push({ kind: 'set', path, value: source.entry.value, source })
      this.note('rename', path, { from: this.nameOf(oldPath) })
    }
  }

  /** Renamed values are shelved too: a rollback wants them under their old name. */
  private removeOutdated(renames: readonly Rename[], { outdated }: Comparison): void {
    const { settings, dist, cancelled } = this.input
    const oldPaths = new Set(renames.map(({ oldPath }) => pathId(oldPath)))
    // An old name inside a value that is not pruned leaf by leaf.
    const inner = renames
      .filter(({ oldPath }) => !settings.keepOutdated && !entryAt(dist.document.root, oldPath))
      .filter(({ oldPath }) => !outdated.some(({ path }) => startsWithPath(oldPath, path)))
      .map(({ oldPath, source }) => ({ path: oldPath, source }))
    const inPlace = new Set(
      this.plan.edits.flatMap((edit) => (edit.kind === 'rename' ? pathId([...edit.path.slice(0, -1), edit.from]) : [])),
    )
    for (const { path, source } of [...outdated, ...inner]) {
      const isGone = inPlace.has(pathId(path))
      if (cancelled && !isGone) continue
      this.plan.shelve.push({ path, reason: 'outdated', source })
      if (!isGone) this.plan.edits.push({ kind: 'remove', path })
      if (!oldPaths.has(pathId(path))) this.note('remove', path)
    }
  }

  private applyOverrides(overrides: readonly EnvOverride[]): void {
    if (overrides.length === 0) return
    const { local } = this.input
    const sofar = afterEdits(this.start, this.plan.edits)
    for (const { path, variable, value } of overrides) {
      if (!this.canSet(path, sofar, variable)) continue
      const own = nodeAt(local?.root, path)
      if (!sameValue(value, nodeAt(sofar, path))) this.plan.edits.push({ kind: 'set', path, value })
      if (sameValue(value, own)) continue
      this.note(own ? 'set' : 'add', path, { source: 'environment', variable, ...this.shown(path, value) })
      this.keepReplaced(path)
    }
  }

  private canSet(path: Path, tree: Mapping, what: string): boolean {
    if (this.isUnsettled(path)) return false
    const holder = valueInTheWay(tree, path)
    if (!holder) return true
    const why = `because "${this.nameOf(holder)}" is not a map here`
    this.plan.warnings.push(`${this.input.settings.file}: ${what} is not used for "${this.nameOf(path)}", ${why}.`)
    return false
  }

  private keepReplaced(path: Path): void {
    const { local } = this.input
    const entry = entryAt(local?.root, path)
    if (local && entry && !isVacant(entry.value))
      this.plan.shelve.push({ path, reason: 'replaced', source: { document: local, entry } })
  }

  private isUnsettled(path: Path): boolean {
    return this.unsettled.size > 0 && path.some((_, index) => this.unsettled.has(pathId(path.slice(0, index + 1))))
  }

  private report(path: Path, problem: Problem): void {
    this.unsettled.add(pathId(path))
    this.plan.problems.push(problem)
  }

  private note(action: Change['action'], path: Path, details: Partial<Change> = {}): void {
    this.plan.changes.push({ action, name: this.nameOf(path), ...details })
  }

  private shown(path: Path, value: Node): Pick<Change, 'value'> {
    return this.input.showValues ? { value: displayValue(this.context.schema, path, value) } : {}
  }

  private nameOf(path: Path): string {
    return nameOf(this.input.settings, path)
  }
}
