// Every kind of finding, and how serious it is on each occasion. No other code decides a severity.

/** An error fails a command, a warning fails only `check --strict`, and a note fails nothing. */
export type Severity = 'error' | 'warning' | 'note'

/**
 * `build` also stands for the other commands that write, such as `init` and `set`; `check` for `audit` and
 * `secrets check`; and `start` for an app's start and the commands that hand values over, such as `run`.
 */
export type Occasion = 'build' | 'check' | 'start'

export interface Row extends Record<Occasion, Severity | undefined> {
  meaning: string
  /** The code that users see, where a release has given several kinds of finding the same one. */
  shownAs?: string
  /** A rule that `check` applies to each key of the examples. Its words must not quote a value. */
  findInKey?: (key: KeyFacts) => [cause: string, fix: string] | false | undefined
}

/** What a rule in this table is told of one key. */
export interface KeyFacts {
  name: string
  /**
   * What the local file would hold after a build, as text; empty for null or a list. It is undefined if the file would
   * lack the key, or if the value holds a reference, which is only known when the app loads it.
   */
  value: string | undefined
  defaultValue: string
  annotations: { required?: true; secret?: true; public?: true; type?: string }
  /** It is a variable that a framework puts into the page, such as NEXT_PUBLIC_URL. */
  hasBrowserPrefix: boolean
  /** The environment's name, unless that is dev or test. */
  liveEnvironment: string | undefined
}

const [ERROR, WARNING, NOTE, SILENT] = ['error', 'warning', 'note', undefined] as const

function row(build: Row['build'], check: Row['check'], start: Row['start'], meaning: string): Row {
  return { build, check, start, meaning }
}

const shownAs = (code: string, own: Row): Row => ({ ...own, shownAs: code })

/** The three severities of a row are for build, check and start. */
export const FINDINGS = {
  // A local file is out of step with its example.
  NO_LOCAL_FILE: row(SILENT, ERROR, ERROR, 'The local file does not exist.'),
  MISSING_KEY: row(SILENT, ERROR, ERROR, 'The local file lacks a key of the example.'),
  MISSING_VARIABLE_LINE: row(SILENT, SILENT, WARNING, 'A .env file lacks a key, which the app may do without.'),
  MISSING_IN_MAP: row(WARNING, WARNING, SILENT, 'A key is missing inside a map that a build does not look into.'),
  OUTDATED_KEY: row(SILENT, ERROR, SILENT, 'The example has dropped a key, and a build would remove it.'),
  DROPPED_KEY: row(NOTE, NOTE, SILENT, 'The example has dropped a key, and the local file keeps it.'),
  RENAMED_KEY: row(SILENT, ERROR, SILENT, 'A value is still under its old name, or in its old file.'),
  LIKELY_RENAME: row(WARNING, WARNING, SILENT, 'A key seems to be renamed, and its value is still under the old name.'),
  OLD_NAME: row(WARNING, WARNING, SILENT, 'A reference, or another .env file, still has the old name of a key.'),
  LATE_RENAME: row(NOTE, NOTE, SILENT, 'A key got its default before "rename-map" named its old name.'),
  STALE_VALUE: row(SILENT, ERROR, SILENT, 'A build would write a value that comes from elsewhere.'),
  SWITCHED_OFF: row(NOTE, NOTE, SILENT, 'A key is commented out, and stays off.'),
  CHANGED_DEFAULT: row(NOTE, NOTE, SILENT, 'A default has changed, and the local file has the old one.'),
  CHANGED_FORM: row(WARNING, NOTE, SILENT, 'A single value has become a map in the example, or the reverse.'),
  NOT_COPIED: shownAs('NO_LOCAL_FILE', row(WARNING, ERROR, SILENT, 'A file that is copied as text does not exist.')),
  NOT_MERGED: row(WARNING, ERROR, SILENT, "A build would merge an example's changes into a file as text."),
  MERGE_BY_HAND: row(WARNING, WARNING, SILENT, "An example's changes cannot be merged into a file as text."),

  // A value is absent or wrong.
  MISSING_VALUE: row(ERROR, ERROR, ERROR, 'A key has no value, and its default may not be taken.'),
  VALUE_STILL_MISSING: shownAs('MISSING_VALUE', row(WARNING, SILENT, SILENT, 'An install left a required key out.')),
  UNFILLED: row(WARNING, WARNING, WARNING, "A key that the app needs still has the example's blank."),
  BLANK_LEFT: row(SILENT, NOTE, SILENT, 'A blank is optional, commented out, or was passed over by its owner.'),
  INVALID_VALUE: row(WARNING, ERROR, ERROR, 'A value breaks an annotation of the example.'),
  INVALID_VARIABLE: shownAs('INVALID_VALUE', row(ERROR, ERROR, SILENT, 'A variable does not fit the key it sets.')),
  NOT_GENERATED: row(SILENT, ERROR, SILENT, 'A value still holds %generate(secret)%.'),
  BAD_GENERATE: shownAs('NOT_GENERATED', row(WARNING, WARNING, SILENT, 'A %generate(..)% is misspelt.')),
  BAD_ANNOTATION: row(WARNING, WARNING, SILENT, 'An annotation is misspelt.'),
  MISREAD_VALUE: row(SILENT, WARNING, SILENT, 'A value loads as something else than its author likely meant.'),
  DEVELOPMENT_VALUE: row(
    WARNING,
    SILENT,
    SILENT,
    "An example's value for development is written outside dev and test.",
  ),
  PERCENT_SIGNS: row(WARNING, WARNING, SILENT, 'The percent signs of a typed value would load as a reference.'),
  VALUE_IN_THE_WAY: row(WARNING, WARNING, SILENT, 'A value cannot be set, since what should hold it is no map.'),
  ANSWER_KEPT: row(WARNING, SILENT, SILENT, 'The key of an answer went away while the question was open.'),

  // The text of a file is doubtful.
  HIDDEN_KEY: shownAs('SYNTAX', row(ERROR, ERROR, SILENT, 'A stray quote or a mistyped line hides a key.')),
  PASSED_OVER: row(SILENT, WARNING, WARNING, 'A line of a .env file is not NAME=value.'),
  SWALLOWED_LINES: row(SILENT, WARNING, WARNING, 'A quoted value runs on over lines that look like variables.'),
  SPELLING: row(SILENT, WARNING, WARNING, 'The quotes, # or $ of a value likely do not do what was meant.'),
  SET_TWICE: row(SILENT, WARNING, SILENT, 'A .env file sets a variable twice.'),
  COMMAND_NOT_RUN: row(SILENT, WARNING, SILENT, 'A $(command) stays text, since "dotenv-commands" is off.'),
  UNSET_REFERENCE: row(SILENT, WARNING, SILENT, 'A ${reference} names a variable that is not set.'),
  OTHER_READERS: row(WARNING, SILENT, WARNING, 'Another program reads a value differently.'),
  DOCKER_QUOTES: shownAs('OTHER_READERS', row(WARNING, WARNING, SILENT, 'Docker would keep the quotes of a value.')),
  CODE_PAGE: row(WARNING, WARNING, WARNING, 'A file seems to be in an encoding that is not read.'),
  ENCODING_CHANGED: row(WARNING, SILENT, SILENT, 'A file had to be written as UTF-8.'),

  // The app gets a variable from another place than expected.
  ENVIRONMENT_OVERRULED: row(WARNING, WARNING, WARNING, 'A file names an environment, and another one wins.'),
  OVERRULED: row(WARNING, SILENT, SILENT, 'A value that was just set is not the one in force.'),
  COPIED_VARIABLE: row(SILENT, WARNING, WARNING, 'A copy of .env in the environment wins over a later file.'),
  NAME_CLASH: row(SILENT, WARNING, WARNING, 'Two names are one variable on Windows.'),
  ENCRYPTED_VALUE: row(SILENT, WARNING, WARNING, 'dotenvx has encrypted a value.'),
  STALE_DUMP: row(WARNING, ERROR, SILENT, 'The .env files have changed since "params dump-env".'),
  HIDDEN_SECRET: row(WARNING, WARNING, WARNING, 'A default or an old name keeps a secret of the vault from the app.'),
  MOVED_SECRET: row(WARNING, WARNING, WARNING, 'A value was moved into a vault that this checkout lacks.'),
  NOT_COPIED_FROM_VAULT: row(WARNING, WARNING, SILENT, '"copy-secrets" cannot put the secrets into a file.'),
  OWN_VALUE: row(NOTE, NOTE, SILENT, '"copy-secrets" leaves a key alone, since its value is not a copy.'),
  STALE_COPY: row(SILENT, SILENT, WARNING, "A copy of a secret is out of date, or from another environment's vault."),
  NO_DECRYPTION_KEY: row(NOTE, NOTE, SILENT, 'The private key of the dev vault is missing.'),
  NO_RUNTIME_VAULT: row(WARNING, WARNING, WARNING, 'APP_RUNTIME_ENV names an environment that has no vault.'),
  OTHER_VAULT: row(WARNING, WARNING, WARNING, 'Secrets are in the dev vault, and a file names another environment.'),

  // A secret is, or could become, public.
  SAMPLE_SECRET: row(WARNING, WARNING, WARNING, 'A secret has its committed value outside dev and test.'),
  EMPTY_SECRET: row(WARNING, WARNING, WARNING, 'A secret was left empty in place of its committed value.'),
  BROWSER_SECRET: {
    ...row(SILENT, WARNING, SILENT, 'A secret has a prefix that sends it to the browser.'),
    findInKey: ({ name, annotations, hasBrowserPrefix }) =>
      annotations.secret &&
      hasBrowserPrefix && [
        `${name} is a secret, but its prefix puts it into the code that browsers get.`,
        'Rename it, or take the @secret mark off.',
      ],
  },
  WORLD_READABLE: row(NOTE, SILENT, SILENT, 'Every user of the machine may read a file that holds a secret.'),
  NOT_IGNORED: row(WARNING, WARNING, SILENT, 'git would commit a private file.'),
  TRACKED: row(WARNING, WARNING, SILENT, 'git tracks a private file.'),
  PACKED: row(WARNING, WARNING, SILENT, 'A private file would be published with the package.'),
  SERVED_BY_VITE: row(WARNING, WARNING, SILENT, "Vite's dev server would serve a private file."),
  STAGED_FILE: row(SILENT, ERROR, SILENT, 'A private file is staged.'),
  STAGED_SECRET: row(SILENT, ERROR, SILENT, "Staged text holds one of this machine's secrets."),

  // The project's set-up.
  NO_PROJECT: row(ERROR, ERROR, ERROR, 'The working directory seems to be outside the project.'),
  EMPTY_PROJECT: shownAs('NO_PROJECT', row(SILENT, WARNING, WARNING, 'The project has no file of ours.')),
  UNKNOWN_SETTING: row(WARNING, WARNING, WARNING, 'A setting is not known, and is ignored.'),
  NO_DOTENV_DIR: row(WARNING, WARNING, WARNING, '"dotenv-dir" names no folder.'),
  IGNORED: row(WARNING, WARNING, SILENT, 'git ignores a file that the team needs.'),
  HOOK_SKIPPED: row(WARNING, WARNING, SILENT, 'An install does not run the hook.'),
  GIT_HOOK: row(WARNING, SILENT, SILENT, 'A git hook cannot be added, or would do nothing.'),
  DEV_DEPENDENCY: row(WARNING, SILENT, SILENT, 'An install without dev dependencies would build nothing.'),
  BEATS_PRODUCTION_FILE: row(WARNING, SILENT, SILENT, 'The framework ranks .env.local above .env.production.'),
  LEFT_ALONE: row(NOTE, SILENT, SILENT, 'An example file was not adopted.'),
  UNREAD_DIST_FILE: row(WARNING, SILENT, SILENT, 'An example was made from a local file, and wants reading.'),
  FROM_MAIN_CHECKOUT: row(NOTE, SILENT, SILENT, 'A new git worktree got copies of the local files.'),
  NOT_SHARED: row(NOTE, SILENT, SILENT, 'A new git worktree could get no copies of the local files.'),
  UNDECLARED: row(SILENT, ERROR, SILENT, 'The code reads a name that no example has.'),
  NOT_FOLLOWED: row(SILENT, WARNING, SILENT, 'The code uses the variables in a way that "audit" cannot follow.'),
  UNUSED_KEY: row(SILENT, NOTE, SILENT, 'No tracked file names a key of the example.'),
  PHP_IMPORT: row(SILENT, WARNING, SILENT, 'Only PHP can read an imported file.'),

  // Recipes.
  INVALID_RECIPE: row(WARNING, SILENT, SILENT, 'A recipe names a path that is not there.'),
  PENDING_RECIPE: row(SILENT, NOTE, SILENT, 'A package has a recipe that is not applied.'),
  OUTDATED_RECIPE: row(SILENT, NOTE, SILENT, 'A recipe has a newer version.'),
  UNFINISHED_RECIPE: row(SILENT, WARNING, SILENT, 'A command on a recipe was cut short.'),
  ORPHANED_RECIPE: row(SILENT, WARNING, SILENT, 'A recipe is applied for a package that is gone.'),
  MERGE_CONFLICT: row(SILENT, WARNING, SILENT, 'git could not merge params.lock.'),

  // An error was caught, and is shown under its own code.
  FAILURE: row(ERROR, ERROR, SILENT, 'A file cannot be read, or a value does not load.'),
  SKIPPED_STEP: row(WARNING, WARNING, SILENT, 'A step failed, and the command went on without it.'),
  PHP_ONLY: row(SILENT, WARNING, SILENT, 'A value refers to a parameter that PHP may define.'),
  NOT_CHECKED: row(SILENT, NOTE, SILENT, 'Something cannot be checked from here.'),
} satisfies Record<string, Row>

export type FindingCode = keyof typeof FINDINGS
