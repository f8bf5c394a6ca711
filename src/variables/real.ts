// Which variables of the process's environment are real, and which are only copies of our own files.
import type { ProcessEnv } from '../project/block'
import { variableIn } from '../project/environment'
import { isSameEnvironment, NODE_ENV_VALUES } from '../project/environment-names'
import { attempt, ParamsError } from '../system/errors'
import { type Cascade, readCascade } from './cascade'
import type { DotenvFiles } from './dotenv-files'
import type { Real } from './environment-name'
import { copiedFrom } from './host-copies'
import { readReceipt } from './receipt'

export interface Sources {
  cascade: Cascade
  real: Real
  /** What an earlier load of ours has put into the environment. */
  inherited: ReadonlySet<string>
}

/** The two depend on each other: a copy must not name the environment, and the environment decides what is a stale copy. */
export function readSources(files: DotenvFiles, processEnv: ProcessEnv, given: string | undefined): Sources {
  const receipt = readReceipt(files.root, processEnv)
  const inherited = receipt?.names ?? new Set<string>()
  // Our own load has put the copies right, so whatever is there now is meant.
  const mayHoldCopies = processEnv === process.env && !receipt?.isOwn
  const copies = new Set([...inherited, ...(mayHoldCopies ? copiesOf(files, '.env') : [])])
  const real: Real = (name) => (copies.has(name) ? undefined : variableIn(processEnv, name))
  const cascade = readCascade(files, real, given)
  const { name: environment } = cascade.environment

  // In the same environment they stand, so that no command is run and no secret opened twice.
  if (receipt && isSameEnvironment(receipt.environment, environment))
    for (const name of inherited) if (name !== 'APP_ENV') copies.delete(name)
  // These two hosts also copy the files of their own mode, which may not be our environment.
  if (mayHoldCopies && (process.versions.bun || processEnv.__NEXT_PROCESSED_ENV)) {
    const ours = new Set(cascade.definitions.map(({ name }) => name))
    for (const mode of NODE_ENV_VALUES.filter((other) => !isSameEnvironment(other, environment))) {
      const names = [`.env.${mode}`, `.env.${mode}.local`].flatMap((file) => copiesOf(files, file))
      for (const name of names) if (ours.has(name)) copies.add(name)
    }
  }
  return { cascade, real, inherited }
}

function copiesOf(files: DotenvFiles, file: string): string[] {
  // If the file is needed, the cascade reports what is wrong with it.
  const document = attempt(() => files.read(file))
  return !document || document instanceof ParamsError ? [] : copiedFrom(document)
}
