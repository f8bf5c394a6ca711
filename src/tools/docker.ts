// `docker run --env-file` takes all that follows the `=` as it stands.

import { type Finding, findingAt, someOf } from '../findings/finding'
import { isJsonObject, type JsonObject } from '../formats/json/data'
import { parseDocument } from '../formats/registry'
import { nextLineStart } from '../formats/text/lines'
import { readText } from '../formats/text/text-file'
import { textOf } from '../formats/tree'
import { readManifest } from '../project/manifest'
import { path } from '../system/node'
import { statOf } from '../system/read'

/** The files that the package's scripts hand to `docker run --env-file`, as they are written there. */
export function filesForDocker({ scripts }: JsonObject): string[] {
  const commands = Object.values(isJsonObject(scripts) ? scripts : {}).flatMap((script) =>
    String(script).split(/&&|[|;]/),
  )
  return commands
    .filter((command) => /\b(?:docker|podman) (?:container )?(?:run|create)\b/.test(command))
    .flatMap((command) => Array.from(command.matchAll(/--env-file[ =]+["']?([^\s"']+)/g), ([, name = '']) => name))
}

/** The values of a .env file that a script's container would get otherwise than they are meant. */
export function misreadByDocker(
  { root, home }: { root: string; home: string },
  file: string,
  isOfInterest: (name: string) => boolean = () => true,
): Finding[] {
  const folder = path.resolve(root, home)
  const isThisFile = (name: string): boolean =>
    path.resolve(folder, name.replace(/^(?:\$\{?PWD\}?|\$\(pwd\))\//, '')) === path.resolve(root, file)
  if (!filesForDocker(readManifest(folder)).some(isThisFile) || !statOf(root, file)?.isFile()) return []
  const text = readText(root, file)?.text ?? ''
  const writtenAt = (start: number): string | undefined =>
    /=(.*)/.exec(text.slice(start, nextLineStart(text, start)))?.[1]
  const names = [...parseDocument('dotenv', text, file).root.entries.values()]
    .filter(({ key, start, value }) => isOfInterest(key) && writtenAt(start) !== textOf(value))
    .map(({ key }) => key)
  if (names.length === 0) return []
  const cause = `"docker run --env-file" keeps the quotes, comment or spaces around the value of ${someOf(names)}.`
  const subject = { file, name: names.length === 1 ? names[0] : undefined }
  return [findingAt(subject, 'DOCKER_QUOTES', cause, 'Write the value alone after the =.')]
}
