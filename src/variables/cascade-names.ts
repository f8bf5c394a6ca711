// What a .env file's name says of its place in the cascade.

import { isKnownEnvironment } from '../project/environment-names'
import { path } from '../system/node'
import { listFolder } from '../system/read'

export const CASCADE_FILE = /^\.env(?:\.(?!local$)(.+?))?(\.local)?$/

/** The environment that a file such as `.env.test.local` is for. */
export function environmentOfFile(file: string): string | undefined {
  return CASCADE_FILE.exec(path.basename(file))?.[1]
}

/** The .env files of a folder that some environment loads. .env.example and .env.backup are none. */
export function cascadeFilesIn(root: string, folder: string): string[] {
  return listFolder(root, folder).filter((name) => {
    const [isEnvFile, environment, local] = CASCADE_FILE.exec(name) ?? []
    return (
      isEnvFile &&
      (environment === undefined || local || isKnownEnvironment(environment) || /^(?:e2e|ci)$/.test(environment))
    )
  })
}
