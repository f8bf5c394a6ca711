// The pages that tell a contributor how to set the project up.

import { readText } from '../formats/text/text-file'
import { ifPossible } from '../system/errors'
import { path } from '../system/node'
import { listFolder } from '../system/read'

export interface Page {
  /** From the root. */
  file: string
  text: string
}

const MAIN_PAGE = /^(?:readme|contributing|development|setup|install(?:ation|ing)?)(?:\.(?:mdx?|markdown|txt|rst))?$/i
const SET_UP_PAGE = /(?:contribut|develop|set-?up|install|getting.started|quick.?start|local)[\w.-]*\.mdx?$/i
const MAX_PAGE_BYTES = 1024 * 1024

/** The README and the contributor's guide in each of the folders, and in the root. */
export function mainPages(root: string, folders: readonly string[]): Page[] {
  return [...new Set([...folders, '.', '.github'])].flatMap((folder) => pagesIn(root, folder, MAIN_PAGE))
}

/** Those of the manual that sound as if they were about setting up. Some are about a server. */
export function manualPages(root: string): Page[] {
  return ['docs', 'doc'].flatMap((folder) => pagesIn(root, folder, SET_UP_PAGE))
}

/** The README first. A page that cannot be read says nothing. */
function pagesIn(root: string, folder: string, wanted: RegExp): Page[] {
  return (ifPossible(() => listFolder(root, folder)) ?? [])
    .filter((name) => wanted.test(name))
    .sort((a, b) => +/^readme/i.test(b) - +/^readme/i.test(a))
    .flatMap((name) => {
      const file = path.posix.join(folder, name)
      const found = ifPossible(() => readText(root, file, MAX_PAGE_BYTES))
      return found ? { file, text: found.text.replace(/\r\n?/g, '\n') } : []
    })
}
