// What a .env file's name says of its place in the cascade.
import { path } from '../system/node'
import type { Variables } from './variables'

export const CASCADE_FILE = /^\.env(?:\.(?!local$)(.+?))?(\.local)?$/

/** The environment that a file such as `.env.test.local` is for. */
export function environmentOfFile(file: string): string | undefined {
  return CASCADE_FILE.exec(path.basename(file))?.[1]
}

export function isInCascade({ files }: Variables, file: string): boolean {
  const inFolder = (folder: string): boolean => path.resolve(files.root, folder) === path.dirname(file)
  return CASCADE_FILE.test(path.basename(file)) && files.folders.some(inFolder)
}
