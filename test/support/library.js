// The library as it ships, where some modules load at their first call.
import { createRequire } from 'node:module'

export const { build, load, loadEnv, ParamsError, parseDotenv } = createRequire(import.meta.url)('../../dist/index.js')
