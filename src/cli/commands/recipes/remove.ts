import { didYouMean } from '../../../findings/suggest'
import { readLock } from '../../../recipes/lock/file'
import { ParamsError } from '../../../system/errors'
import { EXIT, type Invocation } from '../../command'
import { checkNames, siteOf } from './choose'
import { removeRecipes } from './removing'

export async function run(invocation: Invocation): Promise<number> {
  const { operands } = invocation
  checkNames(operands)
  const site = siteOf(invocation)
  const removed = await removeRecipes(invocation, site, operands)
  const unknown = operands.find((name) => !removed.includes(name))
  if (unknown === undefined) return EXIT.done
  const hint = didYouMean(unknown, readLock(site.root).keys()) || ' See "params recipes list".'
  throw new ParamsError('NO_RECIPE', `No recipe is applied for ${unknown}.${hint}`)
}
