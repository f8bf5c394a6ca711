// An existing .env file gets a new key with an empty default as a comment, since an empty variable is not an unset one.
import { withCommentedOut } from '../../formats/dotenv/options'
import { afterEdits } from '../../formats/editing/edit-tree'
import { pathSet } from '../../formats/path-map'
import { textOf } from '../../formats/tree'
import { nameOf } from '../../project/names'
import type { Decision } from '../../sync/decision'
import { isMissing } from '../../sync/keys'
import type { FileInBuild } from '../file'
import type { Extra } from '../plan'

export function emptyKeysAsComments({ settings, dist, local, blanks, answers }: FileInBuild): Extra {
  return {
    amend({ decisions, changes, result, commentEdits, seen }) {
      const isEmpty = (key: Decision): boolean =>
        key.isDefault === true && textOf(key.inDist?.value) === '' && !dist.schema.at(key.path).required
      const paths = decisions.filter((key) => local && isMissing(key) && isEmpty(key)).map(({ path }) => path)
      if (paths.length === 0) return {}
      const isComment = pathSet(paths)
      // The comment is not the owner's choice, so a blank among them is asked for at the next terminal.
      const unasked = paths
        .filter((path) => blanks.has(path) && !answers?.has(path))
        .map((path) => nameOf(settings, path))
      return {
        changes: changes.map(({ value, ...change }) =>
          isComment.has(change.path) ? { ...change, source: 'comment' } : { ...change, ...(value && { value }) },
        ),
        result: afterEdits(
          result,
          paths.map((path) => ({ kind: 'remove', path })),
        ),
        commentEdits: [...commentEdits, (document) => withCommentedOut(document, paths.flat())],
        seen: { ...seen, unasked: [...new Set([...(seen.unasked ?? []), ...unasked])] },
      }
    },
  }
}
