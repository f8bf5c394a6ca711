// The library as it ships, which also runs faster than the source does under the test runner.
import { createRequire } from 'node:module'

export const { load, ParamsError, parseDotenv } = createRequire(import.meta.url)('../../dist/index.js')
