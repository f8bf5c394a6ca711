import { ifPossible } from '../../system/errors'
import { path } from '../../system/node'
import { listEntries } from '../../system/read'
import { type ExampleName, rankOfExample, readExampleName } from './names'

export interface Example extends ExampleName {
  /** From the root, as is `local`. */
  file: string
}

const MAX_DEPTH = 4
/** What is in these is not this project's own configuration. */
const NOT_THE_APP =
  /^(?:\.(?!config$).*|node_modules|vendor|dist|out|coverage|tmp|docs?|examples?|samples?|demos?|templates?|starters?|stubs|(?:__)?(?:tests?|fixtures?|mocks?)(?:__)?|e2e|cypress|spec|k8s|kubernetes|helm|charts|terraform|ansible)$/i

export function isAppFolder(folder: string): boolean {
  return !folder.split('/').some((name) => NOT_THE_APP.test(name))
}

/** The examples of one package. `skipped` are the folders of other packages. */
export function findExamples(root: string, folder: string, skipped: ReadonlySet<string>, depth = MAX_DEPTH): Example[] {
  const inner = entriesOf(root, folder)
    .filter(({ name, isFolder }) => isFolder && depth > 0 && isAppFolder(name))
    .map(({ name }) => path.posix.join(folder, name))
    .filter((each) => !skipped.has(each) && !entriesOf(root, each).some(({ name }) => name === '.git'))
  return [...examplesIn(root, folder), ...inner.flatMap((each) => findExamples(root, each, skipped, depth - 1))]
}

export function examplesIn(root: string, folder: string): Example[] {
  return entriesOf(root, folder)
    .filter(({ isFolder }) => !isFolder)
    .sort((a, b) => rankOfExample(a.name) - rankOfExample(b.name))
    .flatMap(({ name }) => {
      const read = readExampleName(name)
      return read ? { ...read, file: path.posix.join(folder, name), local: path.posix.join(folder, read.local) } : []
    })
}

/** A folder that we may not look into, such as a database's volume, has no example. */
function entriesOf(root: string, folder: string): ReturnType<typeof listEntries> {
  return ifPossible(() => listEntries(root, folder)) ?? []
}
