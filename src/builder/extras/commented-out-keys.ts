// A key that its owner has commented out stays off.
import { findingAt, someOf } from '../../findings/finding'
import { textOf } from '../../formats/tree'
import { isDotenvExample } from '../../project/file-settings'
import { nameOf } from '../../project/names'
import { LEFT_OUT } from '../../sync/decision'
import type { Key } from '../../sync/keys'
import { type FileInBuild, isReasked } from '../file'
import type { Extra } from '../plan'

export function commentedOutKeys(file: FileInBuild): Extra {
  const { settings, states, remembered, occasion } = file
  // An unfilled key that the file lacks is one that a build has written as a comment.
  const staysOff = (key: Key): boolean =>
    key.role !== 'unlisted' && !isReasked(file, key.path) && ['commented out', 'unfilled'].includes(states.of(key))
  return {
    whenMissing: (key) => (staysOff(key) ? LEFT_OUT : undefined),
    amend({ decisions, seen }) {
      const commentedOut = decisions
        .filter((key) => key.source === 'left out' && staysOff(key))
        // A key that arrived as a comment has no default to do without.
        .filter(({ inDist }) => !isDotenvExample(settings) || textOf(inDist?.value) !== '')
        .map(({ path }) => path)
      return { commentedOut, seen: { ...seen, off: commentedOut.map((path) => nameOf(settings, path)) } }
    },
    remarks({ commentedOut }) {
      const reported = new Set(occasion === 'build' ? remembered.keys?.off : [])
      // One that the app gets from elsewhere is not off.
      const names = commentedOut
        .filter((path) => !states.supplierAt(path))
        .map((path) => nameOf(settings, path))
        .filter((name) => !reported.has(name))
      if (names.length === 0) return []
      const cause = `${someOf(names)} ${names.length === 1 ? 'is commented out, and stays' : 'are commented out, and stay'} off.`
      return [findingAt({ file: settings.file }, 'SWITCHED_OFF', cause, 'Delete such a line to get the default.')]
    },
  }
}
