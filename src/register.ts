import { loadEnv } from './loader/load-env'

loadEnv()
