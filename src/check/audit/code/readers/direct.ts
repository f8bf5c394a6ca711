// `process.env.NAME`, `import.meta.env.NAME` and their other spellings.

import { isEnv, isInCapitals, type Meaning, meaningOfMember, PROCESS } from '../meanings'
import type { Reader, SourceFile } from '../source-file'
import { child, children, isFunction, keyOf, literal, type Syntax, unwrapped, withWrappers } from '../syntax'

export const DIRECT: Reader = {
  modules: {
    process: PROCESS,
    'node:process': PROCESS,
    bun: PROCESS,
    'std-env': PROCESS,
    '$env/dynamic/private': PROCESS,
    '$env/dynamic/public': PROCESS,
    vite: { members: { loadEnv: { returns: 'env' } } },
  },
  visit: {
    MemberExpression: readMember,
    OptionalMemberExpression: readMember,

    ObjectPattern(pattern, file) {
      const holder = sourceOfPattern(pattern, file)
      if (isEnv(holder))
        for (const property of children(pattern, 'properties')) file.note(keyOf(property, 'key'), property, holder)
    },

    BinaryExpression(node, file) {
      const holder = node.operator === 'in' ? file.meanings.of(child(node, 'right')) : undefined
      if (isEnv(holder)) file.note(literal(child(node, 'left')), node, holder)
    },

    // SvelteKit and Astro hand the variables over as modules.
    ImportSpecifier(node, file) {
      const [name, module = ''] = [keyOf(node, 'imported'), literal(child(node.parent, 'source'))]
      if (/^\$env\/static\/|^astro:env\/(?:server|client)$/.test(module) && name !== 'getSecret') file.note(name, node)
    },
  },
}

function readMember(node: Syntax, file: SourceFile): void {
  const [object, name] = [unwrapped(child(node, 'object')), keyOf(node, 'property')]
  // Under another name, the variables may be mixed with other things.
  if (name === undefined || !(isInCapitals(name) || keyOf(object, 'property') === 'env')) return
  const holder = file.meanings.of(object)
  if (isEnv(holder) && !isWritten(node)) file.note(name, node, holder)
}

export function isWritten(member: Syntax): boolean {
  const node = withWrappers(member)
  const { parent } = node
  return parent?.operator === 'delete' || (parent?.operator === '=' && parent.left === node)
}

function sourceOfPattern(pattern: Syntax, file: SourceFile): Meaning | undefined {
  const { parent } = pattern
  if (!parent || isFunction(parent)) return file.meanings.ofDeclared(pattern)
  return parent.type === 'ObjectProperty' && parent.parent
    ? meaningOfMember(sourceOfPattern(parent.parent, file), keyOf(parent, 'key'))
    : file.meanings.ofDeclared(parent)
}
