// Which variables of the process's environment are real, and which are only copies of our own files.
import type { DotenvDocument } from '../formats/dotenv/read'
import type { ProcessEnv } from '../project/block'
import { isSameEnvironment, NODE_ENV_VALUES } from '../project/environment-names'
import { variableIn } from '../project/process-env'
import { ifPossible } from '../system/errors'
import { type Cascade, readCascade } from './cascade'
import { areAllNamesSet, type DotenvFiles } from './dotenv-files'
import type { RealVariables } from './environment-name'
import { copiedFrom } from './host-copies'
import { readReceipt } from './receipt'

interface Sources {
  cascade: Cascade
  real: RealVariables
  /** What an earlier load of ours has put into the environment. */
  inherited: ReadonlySet<string>
  /** They count as real, but may be a host's copies of .env. */
  doubtful: readonly string[]
}

/** The two depend on each other: a copy must not name the environment, and the environment decides what is a stale copy. */
export function readSources(files: DotenvFiles, processEnv: ProcessEnv, given: string | undefined): Sources {
  const receipt = readReceipt(files.root, processEnv)
  const inherited = receipt?.names ?? new Set<string>()
  // Our own load has put the copies right, so whatever is there now is meant.
  const mayHoldCopies = processEnv === process.env && !receipt?.isOwn
  const ofBase = mayHoldCopies ? copiesOf(files, '.env') : undefined
  const copies = new Set([...inherited, ...(ofBase?.copies ?? [])])
  const real: RealVariables = (name) => (copies.has(name) ? undefined : variableIn(processEnv, name))
  const cascade = readCascade(files, real, given)
  const { name: environment } = cascade.environment

  // In the same environment they stand, so that no command is run and no secret opened twice.
  if (receipt && isSameEnvironment(receipt.environment, environment))
    for (const name of inherited) if (name !== 'APP_ENV') copies.delete(name)
  // The host's mode may not be our environment.
  if (mayHoldCopies && hostLoadsCascade()) {
    const ours = new Set(cascade.definitions.map(({ name }) => name))
    for (const mode of NODE_ENV_VALUES.filter((other) => !isSameEnvironment(other, environment))) {
      const names = filesOfMode(mode).flatMap((file) => copiesOf(files, file)?.copies ?? [])
      for (const name of names) if (ours.has(name)) copies.add(name)
    }
  }
  return { cascade, real, inherited, doubtful: ofBase?.doubtful ?? [] }
}

/** Bun and Next also load .env.local and the files of their own mode. */
const hostLoadsCascade = (): boolean => Boolean(process.versions.bun || process.env.__NEXT_PROCESSED_ENV)

const filesOfMode = (mode: string): string[] => [`.env.${mode}`, `.env.${mode}.local`]

function copiesOf(files: DotenvFiles, file: string): ReturnType<typeof copiedFrom> | undefined {
  // If a file is needed, the cascade reports what is wrong with it.
  const read = (name: string): DotenvDocument | undefined => ifPossible(() => files.read(name))
  const document = read(file)
  if (!document || !areAllNamesSet(document, process.env)) return undefined
  const others = (): DotenvDocument[] =>
    hostLoadsCascade()
      ? ['.env.local', ...NODE_ENV_VALUES.flatMap(filesOfMode)].flatMap((name) => read(name) ?? [])
      : []
  return copiedFrom(document, others)
}
