import { validateFolder } from '../../../recipes/validate'
import { EXIT, type Invocation } from '../../command'

export function run({ root, cwd, operands: [folder = '.'], output }: Invocation): number {
  const { count, problems } = validateFolder(root, cwd, folder)
  for (const problem of problems) output.error(problem)
  if (problems.length > 0) return EXIT.failed
  output.info(count === 1 ? 'The recipe is valid.' : `All ${count} recipes are valid.`)
  return EXIT.done
}
