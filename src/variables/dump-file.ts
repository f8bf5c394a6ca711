export const DUMP_FILE = '.env.local.json'
