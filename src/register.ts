import { loadEnv } from './load/load-env'

loadEnv()
