// The declaration file of `params types`: types follow from annotations, processors and the dist's defaults.

import { plainData } from '../formats/json/data'
import { isDotenv, optionsOf } from '../formats/registry'
import { nodeAt, type Path, pathId } from '../formats/tree'
import { findName } from '../project/names'
import type { Annotations } from '../schema/annotations'
import { readInline } from '../schema/inline-text'
import type { Schema } from '../schema/schema'
import type { ValueType } from '../schema/value-types'
import { BUILT_IN_NAMES } from './lookup'
import { childrenOf, isEnvName, keysBelow, type MergedTree, type Position, topPositions } from './merged-tree'
import { PROCESSORS } from './processors'
import type { Resolver } from './resolver'
import { type EnvExpression, parseEnvExpression, splitTemplate } from './template'

const ANNOTATED: Record<ValueType, string> = {
  string: 'string',
  url: 'string',
  int: 'number',
  float: 'number',
  port: 'number',
  bool: 'boolean',
  list: 'unknown[]',
  map: 'Record<string, unknown>',
}
const MAX_TYPE_LENGTH = 20_000

/** A TypeScript type, as the members of a union. */
type Type = string[]

const written = (type: Type): string => (type.includes('unknown') ? 'unknown' : [...new Set(type)].join(' | '))

const builtInType = (name: string): string => (name === 'kernel.debug' ? 'boolean' : 'string')

export function declarations(resolver: Resolver): string {
  const { parameters, sections } = resolver.merged
  const finder = new TypeFinder(parameters)
  const member = (position: Position): string =>
    `${docComment(position.tree.schema, position.path, '    ')}    ${JSON.stringify(position.path.join('.'))}: ${written(finder.typeOf(position))}\n`
  const top = topPositions(parameters)
  const isReachable = ({ tree, path }: Position): boolean =>
    pathId(finder.pathOf(path.join('.'), tree) ?? []) === pathId(path)
  const inSections = keysBelow({ tree: sections, path: [], node: sections.root })
    .filter(isReachable)
    .map(member)
    .join('')
  const builtIn = BUILT_IN_NAMES.filter((name) => !finder.pathOf(name))
  return `// Written by \`params types\`. Run it again when a dist file changes.
import 'parameter-handler'

declare module 'parameter-handler' {
  interface ParameterTypes {
${top.map(member).join('')}  }

  interface ParameterPaths {
${top.flatMap(keysBelow).filter(isReachable).map(member).join('')}${builtIn.map((name) => `    "${name}": ${builtInType(name)}\n`).join('')}  }
${inSections && `\n  interface SectionTypes {\n${inSections}  }\n`}}
${variableDeclarations(resolver)}`
}

function docComment(schema: Schema, path: Path, indent: string): string {
  const help = schema.summary(path).replaceAll('*/', '* /')
  return help && `${indent}/** ${help} */\n`
}

/** Node's and the frameworks' own types declare these, and a second declaration would have to be identical. */
const DECLARED_ELSEWHERE = new Set(['NODE_ENV', 'TZ'])

/** Only a `@required` variable is sure to be set. */
function variableDeclarations({ merged: { layers, parameters, variables } }: Resolver): string {
  const dists = layers.files.flatMap(({ settings, dists }) => (isDotenv(settings) ? dists : []))
  const names = new Set(
    dists.flatMap((dist) => [...dist.root.entries.keys(), ...optionsOf(dist), ...(variables.vault?.names() ?? [])]),
  )
  const members = [...names]
    .filter((name) => !DECLARED_ELSEWHERE.has(name))
    .map((name) => {
      const { required, choices, type } = parameters.schema.at([name])
      const texts = choices && (type ?? 'string') === 'string' ? [...choices, ...(required ? [] : [''])] : undefined
      const union = texts?.map((text) => JSON.stringify(text)).join(' | ') ?? 'string'
      return `${docComment(parameters.schema, [name], '      ')}      ${JSON.stringify(name)}${required ? '' : '?'}: ${union}\n`
    })
  return members.length === 0
    ? ''
    : `\ndeclare global {\n  namespace NodeJS {\n    interface ProcessEnv {\n${members.join('')}    }\n  }\n}\n`
}

class TypeFinder {
  private readonly known = new Map<string, Type>()
  private depth = 0

  constructor(private readonly tree: MergedTree) {}

  pathOf(name: string, tree = this.tree): readonly string[] | undefined {
    return findName({ base: [], parameterKeys: undefined }, tree.root, name)
  }

  typeOf(position: Position): Type {
    const id = `${position.tree === this.tree} ${pathId(position.path)}`
    const known = this.known.get(id)
    if (known || this.depth > 250) return known ?? ['unknown']
    // A reference that leads back here gets this type, which ends the circle.
    this.known.set(id, ['unknown'])
    this.depth++
    const type = this.annotatedType(position)
    this.depth--
    this.known.set(id, written(type).length > MAX_TYPE_LENGTH ? ['unknown'] : type)
    return this.known.get(id) ?? type
  }

  private annotatedType(position: Position): Type {
    const annotations = position.tree.schema.at(position.path)
    const { node, path } = position
    const isVariable = position.tree.dotenvValues.has(path[0] ?? '')
    const inferred = isVariable ? ['string'] : this.inferredType(position)
    const stated = statedType(annotations, isVariable, inferred)
    // An empty variable is null for any type but text.
    const isEmptyVariable = isVariable && node.kind === 'scalar' && node.value === '' && stated?.[0] !== 'string'
    const type = stated
      ? [...stated, ...(inferred.includes('null') || (isEmptyVariable && annotations.type) ? ['null'] : [])]
      : inferred
    return annotations.required ? type.filter((member) => member !== 'null') : type
  }

  private inferredType(position: Position): Type {
    const { node, path } = position
    const children = childrenOf(position)
    if (node.kind === 'list')
      return [
        children.length > 0 ? `Array<${written(children.flatMap((child) => this.typeOf(child)))}>` : ANNOTATED.list,
      ]
    if (node.kind === 'map') {
      if (children.length === 0 || [...node.entries.keys()].some((key) => key.includes('%'))) return [ANNOTATED.map]
      return [
        `{ ${children.map((child) => `${JSON.stringify(child.path.at(-1))}: ${written(this.typeOf(child))}`).join('; ')} }`,
      ]
    }
    const { value, tag } = node
    if (tag === '!!binary' || tag === '!php/const') return [tag === '!!binary' ? 'Uint8Array' : 'unknown']
    const isSecret = position.tree.isMarkedSecret(path)
    if (value === null) return isSecret ? ['string', 'null'] : ['string', 'number', 'boolean', 'null']
    if (typeof value !== 'string') return [isSecret && typeof value === 'number' ? 'string' : typeof value]
    const [whole, more] = splitTemplate(value, (name) => !this.pathOf(name))
    if (typeof whole !== 'object' || more !== undefined || whole.name.startsWith('generate(')) return ['string']
    const expression = isEnvName(whole.name) ? parseEnvExpression(whole.name) : undefined
    return expression ? this.expressionType(expression) : isSecret ? ['string'] : this.namedType(whole.name)
  }

  private namedType(name: string): Type {
    const path = this.pathOf(name)
    const node = path && nodeAt(this.tree.root, path)
    if (node) return this.typeOf({ tree: this.tree, path, node })
    return [BUILT_IN_NAMES.includes(name) ? builtInType(name) : 'unknown']
  }

  private expressionType({ steps, variable }: EnvExpression): Type {
    const fallback = this.tree.root.entries.get(`env(${variable})`)?.value
    const start = fallback?.kind === 'scalar' && fallback.value === null ? ['string', 'null'] : ['string']
    return steps.reduceRight((input: Type, { processor, argument }): Type => {
      if (processor === 'defined') return ['boolean']
      if (processor === 'generations') return ['string[]']
      if (processor === 'shuffle' && input.includes('string[]')) return input
      if (processor === 'default')
        return [...input.filter((member) => member !== 'null'), ...(argument ? this.namedType(argument) : ['null'])]
      const member = processor === 'key' ? memberType(input[0] ?? '', argument ?? '') : undefined
      const output = member ?? [processor === 'resolve' ? 'string' : (PROCESSORS.get(processor)?.type ?? 'unknown')]
      return input.includes('null') ? [...output, 'null'] : output
    }, start)
  }
}

function statedType({ type, choices }: Annotations, isText: boolean, inferred: Type): Type | undefined {
  if (choices && type !== 'list' && type !== 'map' && !inferred[0]?.startsWith('Array<')) {
    const areTexts = type === undefined ? isText : ANNOTATED[type] === 'string'
    return choices.map((choice) => JSON.stringify(areTexts ? choice : plainData(readInline(choice))))
  }
  // The default says more about a list or a map than the annotation does.
  const isDetailed =
    (type === 'list' && inferred[0]?.startsWith('Array<')) || (type === 'map' && inferred[0]?.startsWith('{'))
  return type && !isDetailed ? [ANNOTATED[type]] : undefined
}

/** What `key` picks from the result of `csv` or `url`. */
function memberType(holder: string, key: string): Type | undefined {
  if (holder === PROCESSORS.get('csv')?.type) return ['string']
  const members = holder === PROCESSORS.get('url')?.type ? holder.slice(2, -2).split('; ') : []
  return members
    .find((member) => member.startsWith(`${key}: `))
    ?.slice(key.length + 2)
    .split(' | ')
}
