import fs from 'node:fs'
import path from 'node:path'

const GIT_PATIENCE_MS = 5_000

/** Those of the files that `git add` would pick up. None where there is no repository or no git. */
export async function filesGitWouldCommit(root: string, names: readonly string[]): Promise<string[]> {
  const byRepository = new Map<string, string[]>()
  for (const name of names) {
    const repository = repositoryOf(path.dirname(path.resolve(root, name)))
    if (repository) byRepository.set(repository, [...(byRepository.get(repository) ?? []), name])
  }
  const exposed: string[] = []
  for (const [repository, files] of byRepository) {
    const { execa } = await import('execa')
    const inRepository = (name: string): string => `./${path.relative(repository, path.resolve(root, name))}`
    const { exitCode, stdout } = await execa('git', ['check-ignore', '-z', '--stdin'], {
      cwd: repository,
      input: files.map((name) => `${inRepository(name)}\0`).join(''),
      reject: false,
      timeout: GIT_PATIENCE_MS,
    })
    if (exitCode !== 0 && exitCode !== 1) continue
    const ignored = new Set(stdout.split('\0'))
    exposed.push(...files.filter((name) => !ignored.has(inRepository(name))))
  }
  return exposed
}

export function repositoryOf(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, '.git'))) return folder
  const parent = path.dirname(folder)
  return parent === folder ? undefined : repositoryOf(parent)
}
