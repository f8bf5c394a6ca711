import { shelfFile } from '../../builder/shelf'
import { selfIgnoringFolder } from '../../builder/shelf-file'
import { seenFile } from '../../project/memory'
import type { Project } from '../../project/project'
import { repositoryOf } from '../../system/git'
import { path } from '../../system/node'
import { isInside, realPath } from '../../system/read'

/** Windows drops a name's final dots and spaces, and knows .git as GIT~1 too. */
const HOLDS_CODE = /^(?:\.git|node_modules|\.yarn|\.pnp\..*|\.husky|.*~\d+|.*:.*)[. ]*$/i

/**
 * A file that the block would have us write outside the checkout, or where something runs it. The block is the
 * branch's, and nobody has asked for this build.
 */
export function fileThatHooksMayNotWrite(root: string, projects: readonly Project[]): string | undefined {
  const top = realPath(repositoryOf(root) ?? root, '.')
  return projects
    .flatMap(({ home, files }) => [
      ...files.map(({ file }) => file),
      ...[shelfFile(home), seenFile(home), selfIgnoringFolder(home).name, path.posix.join(home, '.params-lock')],
    ])
    .find((name) => {
      const target = realPath(root, name)
      return (
        !isInside(top, target) ||
        path
          .relative(top, target)
          .split(path.sep)
          .some((part) => HOLDS_CODE.test(part))
      )
    })
}
