// Which environment this is.

import { type Definition, definitionsIn, Expander } from '../formats/dotenv/expand'
import { parseDotenvDocument } from '../formats/dotenv/read'
import type { Document } from '../formats/tree'
import { isSameEnvironment } from '../project/environment-names'
import { ifPossible, ParamsError } from '../system/errors'

/** Gives the text of a real variable. */
export type RealVariables = (name: string) => string | undefined

export interface Environment {
  name: string
  /** The sources, in the order in which they are tried. A dump counts as a file's APP_ENV. */
  namedBy: 'option' | 'APP_ENV' | 'NODE_ENV' | 'file APP_ENV' | 'file NODE_ENV' | 'default'
}

/** The name becomes a part of file names. */
const VALID = /^\w[\w.-]*$/

export function namedOutside(real: RealVariables, given: string | undefined): Environment | undefined {
  return named(given, 'option') ?? named(real('APP_ENV'), 'APP_ENV') ?? named(real('NODE_ENV'), 'NODE_ENV')
}

/** From the definitions of `.env` and `.env.local`. */
export function namedInFiles(definitions: readonly Definition[], real: RealVariables): Environment {
  const byApp = named(fileValue(definitions, real, 'APP_ENV'), 'file APP_ENV')
  if (byApp) return byApp
  const byNode = named(fileValue(definitions, real, 'NODE_ENV'), 'file NODE_ENV')
  // Example files leave texts such as "development | production" there.
  const saysMore = byNode && VALID.test(byNode.name) && !isSameEnvironment('dev', byNode.name)
  return saysMore ? byNode : { name: 'dev', namedBy: 'default' }
}

/** The environment that a copy of this .env text would name. */
export function environmentNamedIn({ text, file }: Document): string {
  const name = ifPossible(() => namedInFiles(definitionsIn(parseDotenvDocument(text, file)), () => undefined).name)
  return name && /^\w+$/.test(name) ? name : 'dev'
}

export function fileValue(definitions: readonly Definition[], real: RealVariables, name: string): string | undefined {
  if (!definitions.some((definition) => definition.name === name)) return undefined
  return new Expander(definitions, { real }).fileValueOf(name)?.trim()
}

/** Whether somebody chose it, so that it holds for a child process even if that sets NODE_ENV. */
export function isChosen({ name, namedBy }: Environment): boolean {
  return (
    namedBy === 'option' || namedBy === 'APP_ENV' || (namedBy === 'file APP_ENV' && !isSameEnvironment('dev', name))
  )
}

/** A project may use APP_RUNTIME_ENV for something else, such as "aws lambda"; that names no vault. */
export function runtimeName(text: string | undefined): string | undefined {
  const name = text?.trim() ?? ''
  return VALID.test(name) ? name : undefined
}

export function checkedName(name: string): string {
  if (VALID.test(name)) return name
  throw new ParamsError(
    'CONFIG',
    "The environment's name (--env, APP_ENV or NODE_ENV) may hold only letters, digits, _, - and dots.",
  )
}

/** Trimmed, since `set NODE_ENV=production && ...` leaves a space in cmd.exe. */
function named(text: string | undefined, namedBy: Environment['namedBy']): Environment | undefined {
  const name = text?.trim()
  return name ? { name, namedBy } : undefined
}
