// What a .env file's name says of its place in the cascade.
import { path } from '../system/node'

export const CASCADE_FILE = /^\.env(?:\.(?!local$)(.+?))?(\.local)?$/

/** The environment that a file such as `.env.test.local` is for. */
export function environmentOfFile(file: string): string | undefined {
  return CASCADE_FILE.exec(path.basename(file))?.[1]
}
