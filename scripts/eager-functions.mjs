import { parse } from '@babel/parser'

const childrenOf = (node) => Object.values(node).flatMap((value) => [value].flat().filter((child) => child?.type))

/** An arrow function shares these with the function around it, so it has to stay one. */
const needsItsOuterFunction = (node) =>
  ['ThisExpression', 'Super', 'MetaProperty'].includes(node.type) ||
  node.name === 'arguments' ||
  childrenOf(node).some(needsItsOuterFunction)

/**
 * V8 reads a function twice: once with its file, and again at its first call. It compiles one in parentheses straight
 * away, so this puts them around each function that a common run calls. `calledEnds` has the offsets where those end.
 */
export function withEagerFunctions(code, calledEnds) {
  const print = (node, from = node.start, to = node.end) => {
    let [text, done] = ['', from]
    for (const child of childrenOf(node).sort((a, b) => a.start - b.start)) {
      if (child.start < done || child.end > to) continue
      text += code.slice(done, child.start) + rewrite(child)
      done = child.end
    }
    return text + code.slice(done, to)
  }
  const rewrite = (node) => {
    if (!calledEnds.has(node.end)) return print(node)
    if (node.type === 'FunctionExpression') return `(${print(node)})`
    if (node.type !== 'ArrowFunctionExpression' || needsItsOuterFunction(node)) return print(node)
    const body = node.body.type === 'BlockStatement' ? rewrite(node.body) : `{return ${rewrite(node.body)}}`
    return `(${node.async ? 'async ' : ''}function(${node.params.map(rewrite).join()})${body})`
  }

  // A declaration cannot stand in parentheses, so it becomes a variable, and moves to the top in place of being hoisted.
  const { directives, body } = parse(code).program
  const isCalled = (node) => node.type === 'FunctionDeclaration' && calledEnds.has(node.end)
  return [
    ...directives.map((node) => print(node)),
    ...body.filter(isCalled).map((node) => `var ${node.id.name}=(${print(node)});`),
    ...body.filter((node) => !isCalled(node)).map((node) => `${print(node)};`),
  ].join('\n')
}
