import fs from 'node:fs'
import { execaSync } from 'execa'
import { git, REPOSITORY } from './command'
import { cleanEnv, scratch } from './scratch'

export const IGNORED = '/parameters.yml\n/.env\n/.env.local\n/node_modules\n/side\n'

/** A git repository whose first commit has these files, but for the usual local ones. */
export function repository(files) {
  const folder = scratch({ '.gitignore': IGNORED, ...files })
  git(folder, 'init')
  return commit(folder)
}

export function commit(folder, files = {}) {
  git(folder.write(files), 'add', '-A')
  git(folder, 'commit', '--allow-empty', '-m', 'step')
  return folder
}

/** Puts the built package where an install would. */
export function linkPackage(folder, at = '.') {
  fs.mkdirSync(folder.at(`${at}/node_modules`), { recursive: true })
  fs.symlinkSync(REPOSITORY, folder.at(`${at}/node_modules/parameter-handler`))
  return folder
}

/** All that git and its hooks print, with the exit code. */
export function gitSays(folder, args, env) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.test', '-c', 'core.editor=true']
  const options = { cwd: folder.root, env: cleanEnv(folder, env), extendEnv: false, reject: false }
  const { exitCode, stdout, stderr } = execaSync('git', [...identity, ...args], options)
  return { exitCode, said: `${stdout}\n${stderr}` }
}

/** The same folder, seen from one of its subfolders. */
export function inside(folder, name) {
  const within = (file) => `${name}/${file}`
  const view = {
    root: folder.at(name),
    at: (file) => folder.at(within(file)),
    read: (file) => folder.read(within(file)),
    exists: (file) => folder.exists(within(file)),
    mode: (file) => folder.mode(within(file)),
    write(files) {
      folder.write(Object.fromEntries(Object.entries(files).map(([file, content]) => [within(file), content])))
      return view
    },
  }
  return view
}
