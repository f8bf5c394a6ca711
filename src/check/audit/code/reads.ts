// Pure: the variables and parameters that one file's code reads, and what it exports that leads to them.

import { type Access, Meanings, meaningOfMember, type NamedMeaning, objectWith } from './meanings'
import { DIRECT } from './readers/direct'
import { ADONIS, BUNDLERS, NEST, SCHEMA_OPTIONS, STRAPI, T3_ENV } from './readers/frameworks'
import { GETTERS } from './readers/getters'
import { handTo } from './readers/schemas'
import { WHOLE } from './readers/whole'
import { Declarations } from './scopes'
import { type Handover, type Reader, SourceFile } from './source-file'
import { child, children, isMember, keyOf, literal, nodesOf, type Syntax } from './syntax'

const READERS: Reader[] = [DIRECT, GETTERS, WHOLE, T3_ENV, NEST, ADONIS, STRAPI, SCHEMA_OPTIONS, BUNDLERS]

const PACKAGES = new Map(READERS.flatMap(({ modules = {} }) => Object.entries(modules)))
const VISITORS = new Map<string, NonNullable<Reader['visit']>[string][]>()
for (const [type, visit] of READERS.flatMap(({ visit = {} }) => Object.entries(visit)))
  VISITORS.set(type, [...(VISITORS.get(type) ?? []), visit])

/** A function may wrap a function that wraps `process.env`, but not without end. */
const MAX_PASSES = 8

/** What is known from the project's other files. */
export interface OtherFiles {
  exportsOf: (specifier: string) => Access | undefined
  /** This file's exports that they hand the variables to. */
  handovers: readonly Omit<Handover, 'module'>[]
}

export interface FileReads extends Pick<SourceFile, 'reads' | 'defined' | 'lost' | 'handovers'> {
  exports: Access | undefined
}

export function readsIn(name: string, trees: readonly Syntax[], { exportsOf, handovers }: OtherFiles): FileReads {
  const nodes = trees.flatMap(nodesOf)
  const declarations = new Declarations(nodes)
  const moduleCalled = (specifier: string): Access | undefined => PACKAGES.get(specifier) ?? exportsOf(specifier)
  const meanings = new Meanings(declarations, moduleCalled)
  const statements = trees.flatMap((tree) => children(child(tree, 'program'), 'body'))
  const exported = statements.flatMap(exportsIn)
  const passedOn = statements.flatMap(exportsPassedOn)

  for (let pass = 1; ; pass++) {
    const [file, factsBefore] = [new SourceFile(name, declarations, meanings), meanings.facts]
    for (const wanted of handovers) {
      const isWanted = (each: string | undefined): boolean =>
        each === wanted.name || (wanted.name === '*' && each === 'default')
      for (const [, value] of exported.filter(([each]) => isWanted(each)))
        if (!handTo(value, wanted.argument, file)) file.lost.push(value?.start ?? 0)
      for (const { module, name, as } of passedOn)
        if (as === undefined || isWanted(as)) file.handovers.push({ ...wanted, module, name: name ?? wanted.name })
    }
    for (const node of nodes) for (const visit of VISITORS.get(node.type) ?? []) visit(node, file)
    if (meanings.facts > factsBefore && pass < MAX_PASSES) continue

    const exports = objectWith([
      ...passedOn.flatMap(({ module, name, as }): NamedMeaning[] =>
        as === undefined
          ? Object.entries(moduleCalled(module)?.members ?? {})
          : [[as, meaningOfMember(moduleCalled(module), name)]],
      ),
      ...exported.map(([each, value]): NamedMeaning => [each, meanings.of(value)]),
    ])
    // The results of all files are kept, so they must not hold on to the tree.
    const { reads, defined, lost } = file
    return { reads: reads.sort((a, b) => a.offset - b.offset), defined, lost, handovers: file.handovers, exports }
  }
}

type Export = [name: string | undefined, value: Syntax | undefined]

function exportsIn(statement: Syntax): Export[] {
  const declaration = child(statement, 'declaration')
  if (statement.type === 'ExportDefaultDeclaration') return [['default', declaration]]
  if (statement.type === 'ExportNamedDeclaration' && !statement.source) {
    const declared = [declaration, ...children(declaration, 'declarations')]
    return [
      ...children(statement, 'specifiers').map((each): Export => [keyOf(each, 'exported'), child(each, 'local')]),
      ...declared.map((each): Export => [keyOf(each, 'id'), child(each, 'id')]),
    ]
  }

  const assignment = child(statement, 'expression')
  const [left, right] =
    assignment?.type === 'AssignmentExpression' ? [child(assignment, 'left'), child(assignment, 'right')] : []
  const isExports = (each: Syntax | undefined): boolean =>
    each?.name === 'exports' || (isMember(each) && keyOf(each, 'property') === 'exports')
  if (isMember(left) && isExports(child(left, 'object'))) return [[keyOf(left, 'property'), right]]
  if (!isExports(left)) return []
  return [
    ['default', right],
    ...children(right, 'properties').map((each): Export => [keyOf(each, 'key'), child(each, 'value') ?? each]),
  ]
}

/** `export { name as other } from`, and with neither name, `export * from`. */
function exportsPassedOn(statement: Syntax): { module: string; name?: string | undefined; as?: string | undefined }[] {
  const module = statement.type.startsWith('Export') ? literal(child(statement, 'source')) : undefined
  if (module === undefined) return []
  if (statement.type === 'ExportAllDeclaration') return [{ module }]
  return children(statement, 'specifiers').map((each) => ({
    module,
    name: keyOf(each, 'local'),
    as: keyOf(each, 'exported'),
  }))
}
