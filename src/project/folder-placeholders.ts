const FOLDERS = {
  BIN_DIR: 'bin',
  CONF_DIR: 'conf',
  CONFIG_DIR: 'config',
  PUBLIC_DIR: 'public',
  SRC_DIR: 'src',
  VAR_DIR: 'var',
}

/** Replaces `%CONFIG_DIR%` and its kin. An unknown name stays, as it may be a parameter. */
export function placeholderExpander(own: Record<string, string>): (text: string) => string {
  const values = new Map(Object.entries({ ...FOLDERS, ...own }))
  const names = Array.from(values.keys(), (name) => name.replace(/\W/g, '\\$&'))
  const pattern = new RegExp(`%(${names.join('|')})%`, 'g')
  return (text) => text.replace(pattern, (_, name: string) => (values.get(name) ?? '').replace(/(?<=.)\/+$/, ''))
}
