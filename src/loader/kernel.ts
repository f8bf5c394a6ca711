// The built-in parameters: those of Symfony's kernel that follow from the project.
import { spellingsOf } from '../project/environment-names'
import { booleanOf } from '../schema/value-types'
import { path } from '../system/node'
import type { Variables } from '../variables/variables'

/** `kernel.secret` is not among them, since it is resolved like a parameter. */
export function kernelValue(name: string, variables: Variables): string | boolean {
  const { environment, runtimeEnvironment } = variables
  const { root } = variables.files
  const folder = (variable: string, ...below: string[]): string | undefined => {
    const given = variables.valueOf(variable)
    return given ? path.resolve(root, given, ...below) : undefined
  }
  const cache = (): string => folder('APP_CACHE_DIR', environment) ?? path.join(root, 'var/cache', environment)
  switch (name) {
    case 'kernel.project_dir':
      return root
    case 'kernel.environment':
      return environment
    case 'kernel.runtime_environment':
      return runtimeEnvironment
    case 'kernel.debug':
      return booleanOf(variables.valueOf('APP_DEBUG') ?? '') ?? !spellingsOf(environment).includes('prod')
    case 'kernel.logs_dir':
      return folder('APP_LOG_DIR') ?? path.join(root, 'var/log')
    case 'kernel.cache_dir':
      return cache()
    case 'kernel.build_dir':
      return folder('APP_BUILD_DIR', environment) ?? cache()
    default:
      return 'UTF-8'
  }
}
