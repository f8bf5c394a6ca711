const PATIENCE_MS = 120_000

const NEVER_ASK = { GIT_TERMINAL_PROMPT: '0', GIT_ASKPASS: '', SSH_ASKPASS_REQUIRE: 'never', GCM_INTERACTIVE: 'never' }
/** Set inside a git hook, where they would point the clone at the project's own repository. */
const NOT_INHERITED = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined }

/** Fetches the tip of a branch or tag into an empty folder. Returns why it failed, if it did. */
export async function cloneInto(folder: string, url: string, ref: string | undefined): Promise<string | undefined> {
  const { execa } = await import('execa')
  const settings = ['-c', 'protocol.ext.allow=never', '-c', 'core.autocrlf=false']
  const options = ['--quiet', '--depth=1', ...(ref ? [`--branch=${ref}`] : [])]
  const { failed, timedOut, code, stderr } = await execa('git', [...settings, 'clone', ...options, '--', url, folder], {
    env: { ...NEVER_ASK, ...NOT_INHERITED },
    stdin: 'ignore',
    // In a session of its own, ssh has no terminal to ask at.
    detached: process.platform !== 'win32',
    reject: false,
    timeout: PATIENCE_MS,
  })
  if (!failed) return undefined
  if (code === 'ENOENT') return 'git is not installed'
  return timedOut ? 'no answer in two minutes' : (/^fatal: (.*?)\.?$/m.exec(stderr)?.[1] ?? 'git failed')
}
