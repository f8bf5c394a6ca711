import { loadEnv } from './loader/load-env'
import { ParamsError } from './system/errors'

try {
  loadEnv()
} catch (error) {
  // It is thrown, for whoever catches it. If nobody does, the message is all that is worth reading.
  if (error instanceof ParamsError)
    process.once('uncaughtExceptionMonitor', (uncaught) => {
      if (uncaught !== error || process.listenerCount('uncaughtException') > 0) return
      process.stderr.write(`${error.message}\n`)
      process.exit(1)
    })
  throw error
}
