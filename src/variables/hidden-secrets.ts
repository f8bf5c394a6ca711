import { type Finding, warningAt } from '../findings/finding'
import { unexpanded } from '../formats/dotenv/value'
import { textOf } from '../formats/tree'
import { isDevelopmentOrTest } from '../project/environment'
import type { Project } from '../project/project'
import { path } from '../system/node'
import { committedDefaults } from './committed-defaults'
import type { Variables } from './variables'

/** Secrets of the vault that lose to a default. An override that someone wrote for their own machine is no finding. */
export function hiddenSecrets(variables: Variables, project: Project): Finding[] {
  const { root, home, files } = project
  const { vault, environment } = variables
  const built = files.filter(({ holdsVariables }) => holdsVariables)
  const absolute = (file: string): string => path.resolve(root, home, file)
  const isDefault = (name: string, value: string): boolean =>
    committedDefaults(variables, project).some((dist) => textOf(dist.root.entries.get(name)?.value) === value)
  const isPersonal = (file: string): boolean =>
    /\.local(?:\.json)?$/.test(file) ||
    (isDevelopmentOrTest(environment) && built.some((settings) => path.resolve(root, settings.file) === absolute(file)))

  return (vault?.names() ?? []).flatMap((name) => {
    const winner = variables.definitionsOf(name).at(-1)
    const value = winner ? unexpanded(winner.parts) : ''
    if (!winner || value === '' || variables.real(name) !== undefined) return []
    const place = winner.place()
    const hasDefault = isDefault(name, value)
    if (!hasDefault && isPersonal(place.file)) return []
    const what = hasDefault ? "still has the dist file's default, which" : 'has a value here that'
    const cause = `${name} ${what} hides the secret in the ${vault?.place.environment} vault.`
    return warningAt({ ...place, name }, 'HIDDEN_SECRET', cause, `Leave it empty here: ${name}=`)
  })
}
