// The library, from the source. test/package/ tries it as it ships.
export { build } from '../../src/build'
export { load, loadEnv, ParamsError, parseDotenv } from '../../src/index'
