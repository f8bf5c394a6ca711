// The names that environments go by.

import { path } from '../system/node'

/** The names in one row are one environment: the files and the vault of either name serve it. */
const SPELLINGS = { dev: ['dev', 'development'], test: ['test'], prod: ['prod', 'production'] }

/** Environments of their own, which are treated like one of the above. */
const LIKE_TEST = ['testing']
const LIKE_PROD = ['stage', 'staging']

const DEV_AND_TEST_NAMES = [...SPELLINGS.dev, ...SPELLINGS.test]
export const USUAL_ENVIRONMENTS = [...DEV_AND_TEST_NAMES, ...SPELLINGS.prod]

/** What Node's tools set NODE_ENV to. */
export const NODE_ENV_VALUES = ['development', 'production', 'test']

/** Every spelling of the environment, the given one last so that its files win. */
export function spellingsOf(name: string): string[] {
  const all = Object.values(SPELLINGS).find((names) => names.includes(name)) ?? []
  return [...all.filter((other) => other !== name), name]
}

export function isSameEnvironment(one: string, other: string): boolean {
  return spellingsOf(one).includes(other)
}

/** "local" is one more word for a developer's machine. */
export function isDevelopmentOrTest(name: string): boolean {
  return name === 'local' || DEV_AND_TEST_NAMES.includes(name) || LIKE_TEST.includes(name)
}

/** Tells the ending of .env.staging from that of .env.backup or .env.docker. */
export function isKnownEnvironment(name: string): boolean {
  return [...USUAL_ENVIRONMENTS, ...LIKE_TEST, ...LIKE_PROD].includes(name)
}

/** Whether a word of the name starts like production or staging, as in `prod-eu` or `config.staging.yml`. */
export function soundsDeployed(name: string): boolean {
  return /(?<![a-z])(?:prod|stag)/i.test(name)
}

/** The start of the word by which a file's name says that it is not for everyday development. */
export function purposeOfFile(file: string): string | undefined {
  return /(?<![a-z])(?:test|prod|stag|e2e|ci(?![a-z]))/.exec(path.basename(file).toLowerCase())?.[0]
}
