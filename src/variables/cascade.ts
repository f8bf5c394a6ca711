// Which .env files an environment reads, and in which order.

import { type Definition, definitionsIn } from '../formats/dotenv/expand'
import type { DotenvDocument } from '../formats/dotenv/read'
import { isSameEnvironment, spellingsOf } from '../project/environment-names'
import { path } from '../system/node'
import type { DotenvFiles } from './dotenv-files'
import { definitionsInDump } from './dump'
import { checkedName, type Environment, namedInFiles, namedOutside, type RealVariables } from './environment-name'

export interface Cascade {
  environment: Environment
  /** Later ones win. */
  definitions: Definition[]
  /** None when the dumped file stands in for them. */
  documents: DotenvDocument[]
}

export function readCascade(files: DotenvFiles, real: RealVariables, given?: string): Cascade {
  const dump = files.dump()
  const environment =
    dump && (namedOutside(real, given) ?? { name: dump.environment, namedBy: 'file APP_ENV' as const })
  if (!environment || !isSameEnvironment(checkedName(environment.name), dump.environment))
    return readWithoutDump(files, real, given)
  return { environment, definitions: definitionsInDump(dump), documents: [] }
}

export function readWithoutDump(files: DotenvFiles, real: RealVariables, given?: string): Cascade {
  const isProduction = ({ environment }: Cascade): boolean => isSameEnvironment('prod', environment.name)
  const whole = readAllBut([], files, real, given)
  const devOnly = isProduction(whole) ? files.devOnly() : []
  const without = devOnly.length > 0 ? readAllBut(devOnly, files, real, given) : whole
  // A dev-only file that itself says "production" is a developer trying that out.
  return isProduction(without) ? without : whole
}

function readAllBut(
  skipped: readonly string[],
  files: DotenvFiles,
  real: RealVariables,
  given: string | undefined,
): Cascade {
  const documents: DotenvDocument[] = []
  const definitions: Definition[] = []
  const read = (name: string, standIn?: string): void => {
    for (const folder of files.folders) {
      const inFolder = (file: string): string => (folder === '.' ? file : path.posix.join(folder, file))
      if (skipped.includes(inFolder(name))) continue
      const document = files.read(inFolder(name)) ?? (standIn ? files.readStandIn(inFolder(standIn)) : undefined)
      if (document) documents.push(document)
      for (const definition of document ? definitionsIn(document) : []) definitions.push(definition)
    }
  }
  const namedSoFar = (): Environment => namedOutside(real, given) ?? namedInFiles(definitions, real)

  read('.env', '.env.dist')
  // Tests should give everyone the same result, so they do without personal overrides.
  const { name, namedBy } = namedSoFar()
  if (name !== 'test' || namedBy === 'file NODE_ENV') read('.env.local')
  const environment = namedSoFar()
  for (const suffix of checkedName(environment.name) === 'local' ? [] : ['', '.local']) {
    for (const spelling of spellingsOf(environment.name)) read(`.env.${spelling}${suffix}`)
  }
  return { environment, definitions, documents }
}
