// The one line of sh that a git hook gets. After a checkout every tracked file is the branch's, so the line runs no
// script of the project, no package manager, and no copy of us that the branch has brought along.

export const HOOKS = ['post-checkout', 'post-merge', 'post-rewrite', 'post-commit'] as const
export type Hook = (typeof HOOKS)[number]

export interface InstallPlace {
  /** From the top of the checkout: the folder that has node_modules or .pnp.cjs. */
  installed: string
  /** From there: the project. */
  project: string
  isPlugAndPlay: boolean
}

const COMMAND = 'node_modules/parameter-handler/dist/params.js'
const PNP_START =
  "process.argv.splice(1,0,'params');require(require('pnpapi').resolveToUnqualified('parameter-handler',require('path').resolve(process.env.P,'-'))+'/dist/params.js')"
const NOT_RUN_BY_US = ['releases', 'patches', 'plugins', 'sdks', 'versions'].map((name) => `:!.yarn/${name}`)

const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`

/** Pathspecs that match nothing unless the installed packages are committed. */
export function installedPaths({ isPlugAndPlay }: InstallPlace): string[] {
  return isPlugAndPlay ? [':(icase).pnp.*', ':(icase).yarn', ...NOT_RUN_BY_US] : [':(icase)node_modules']
}

/** `args` is how the hook's own arguments are spelt where the line will stand. */
export function hookLine(hook: Hook, where: InstallPlace, args = '"$@"'): string {
  const { installed, project, isPlugAndPlay } = where
  const start = isPlugAndPlay ? `P=${quoted(project)} node -r ./.pnp.cjs -e "${PNP_START}"` : `node ${COMMAND}`
  const steps = [
    // git calls no other hook for a merge that had conflicts.
    hook === 'post-commit' && 'git rev-parse -q --verify HEAD^2 >/dev/null',
    installed !== '.' && `cd ./${quoted(installed)} 2>/dev/null`,
    isPlugAndPlay ? 'grep -qs parameter-handler .pnp.cjs' : `[ -f ${COMMAND} ]`,
    'command -v node >/dev/null',
    `tracked=$(git ls-files ${installedPaths(where).map(quoted).join(' ')})`,
    '[ -z "$tracked" ]',
    `${start} git-hook ${project === '.' ? '' : `--cwd=${quoted(project)} `}${hook} ${args} </dev/null`,
  ]
  return `(${steps.filter(Boolean).join(' && ')}) || true ${markOf(where)}`
}

/** Ends the line, and tells it from that of another project in the repository. */
function markOf({ installed, project }: InstallPlace): string {
  const folder = [installed, project].filter((part) => part !== '.').join('/')
  return `# parameter-handler${folder && ` for ${JSON.stringify(folder)}`}`
}

/** The script with the line at its top, ahead of any `exit`, in place of an earlier one. */
export function withLine(script: string, line: string, where: InstallPlace): string {
  if (script.split('\n').some((each) => each.trim() === line)) return script
  const others = withoutLine(script, where).split(/(?<=\n)/)
  // husky 8 runs the script anew from its own first command.
  const top = others.findLastIndex(
    (each, index) => (index === 0 && each.startsWith('#!')) || /^\. .*husky\.sh/.test(each),
  )
  const head = others.slice(0, top + 1).join('')
  return `${head.replace(/(?<=[^\n])$/, '\n')}${line}\n${others.slice(top + 1).join('')}`
}

/** The script is its bytes read as Latin-1, so that one in any encoding stays as it is. */
export function withoutLine(script: string, where: InstallPlace): string {
  const mark = Buffer.from(markOf(where)).toString('latin1')
  return script.replace(/[^\n]*\n?/g, (line) => (line.trimEnd().endsWith(mark) ? '' : line))
}

export function isShellScript(script: string): boolean {
  return !script.includes('\0') && (!script.startsWith('#!') || /^#!.*\b(?:ba|da|z|k|a)?sh\b/.test(script))
}
