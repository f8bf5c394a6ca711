import { didYouMean } from '../../../findings/suggest'
import { editedFile, jsonEdit } from '../../../project/edit-file'
import { readLock } from '../../../recipes/lock/file'
import { dependenciesOf } from '../../../recipes/packages'
import { ParamsError } from '../../../system/errors'
import { withProjectLock } from '../../../system/lock'
import { writeFiles } from '../../../system/write'
import { EXIT, type Invocation } from '../../command'
import { checkNames, siteOf } from './choose'

export async function run(invocation: Invocation): Promise<number> {
  const { operands, output } = invocation
  checkNames(operands)
  await withProjectLock(invocation.root, () => {
    const { root, project, settings } = siteOf(invocation)
    const known = new Set([...dependenciesOf(project.manifest).keys(), ...readLock(root).keys()])
    const unknown = operands.find((name) => !known.has(name))
    if (unknown !== undefined)
      throw new ParamsError('NO_RECIPE', `${unknown} is not among the dependencies.${didYouMean(unknown, known)}`, {
        file: 'package.json',
      })
    const names = [...new Set([...settings.declinedRecipes, ...operands])].sort()
    const edit = project.manifest.params
      ? jsonEdit(['params', 'declined-recipes'], names)
      : jsonEdit(['params'], { 'declined-recipes': names })
    if (names.length > settings.declinedRecipes.length) writeFiles(root, [editedFile(root, 'package.json', [edit])])
  })
  output.info(`Listed ${operands.join(', ')} under "declined-recipes" in package.json.`)
  return EXIT.done
}
