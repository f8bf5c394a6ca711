// A file that an installed package brings, named as an `import` would name it.
import { path } from '../system/node'
import { exists } from '../system/read'
import { pathFrom } from './find'

const IN_PACKAGE = /^(?:node_modules\/)?((?:@[a-z\d][\w.-]*\/)?\w[\w.-]*)\/(.+)/

/** From `root`; undefined unless a package that can be reached from `folder` has it. */
export function fileInPackage(root: string, folder: string, name: string): string | undefined {
  const [, packageName, inside = ''] = IN_PACKAGE.exec(name) ?? []
  if (packageName === undefined) return undefined
  const start = path.resolve(root, folder)
  const home = installedFolder(start, packageName)
  // `config/*.yml` means the project's own folder even where that is absent, and the package "config" is installed.
  const isPattern = /[*?[{]/.test(inside) && (name.startsWith('@') || inside.includes('{env}'))
  if (home && (isPattern || exists(home, inside))) return pathFrom(root, path.join(home, inside))
  const exported = resolved(start, `${packageName}/${inside}`)
  return exported && pathFrom(root, exported)
}

export function isInNodeModules(file: string): boolean {
  return /(?:^|\/)(?:node_modules|\.yarn)\//.test(file)
}

/** Whether the project in this folder is another one's dependency. */
export function isDependency(root: string): boolean {
  return root.split(path.sep).includes('node_modules')
}

function installedFolder(folder: string, packageName: string): string | undefined {
  const candidate = path.join(folder, 'node_modules', packageName)
  if (exists(candidate, '.')) return candidate
  return path.dirname(folder) === folder ? undefined : installedFolder(path.dirname(folder), packageName)
}

/** Node knows a package's `exports`, and under Yarn's Plug'n'Play where it is. */
function resolved(folder: string, name: string): string | undefined {
  try {
    const file = process.getBuiltinModule('node:module').createRequire(path.join(folder, 'package.json')).resolve(name)
    return path.isAbsolute(file) ? file : undefined
  } catch {
    return undefined
  }
}
