// A named pipe in place of a .env file.

import { ParamsError, systemCode } from './errors'
import { fileError } from './file-error'
import { fs } from './node'
import { pause } from './patience'
import { announceWait } from './waiting'

const WRITER_PATIENCE_MS = 3_000
/** A password manager may first ask its user to unlock. */
const DATA_PATIENCE_MS = 60_000
const SAME_START_MS = 5_000

/** A pipe gives its text once, and one start reads a file several times. */
const recent = new Map<string, { outcome: Buffer | ParamsError; time: number }>()

export function readPipe(file: string, name: string, limit: number): Buffer {
  let known = recent.get(file)
  if (!known || Date.now() - known.time > SAME_START_MS) {
    try {
      known = { outcome: drain(file, name, limit), time: Date.now() }
    } catch (error) {
      throw fileError(error, 'read', name)
    }
    recent.set(file, known)
  }
  if (known.outcome instanceof ParamsError) throw known.outcome
  return known.outcome
}

/** Without blocking, so that the wait has an end. */
function drain(file: string, name: string, limit: number): Buffer | ParamsError {
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK)
  const started = Date.now()
  const chunks: Buffer[] = []
  let [size, hasWriter, isAnnounced] = [0, false, false]
  try {
    while (Date.now() - started < (hasWriter ? DATA_PATIENCE_MS : WRITER_PATIENCE_MS) && size <= limit) {
      const chunk = readSome(descriptor)
      if (chunk?.length === 0 && hasWriter) return Buffer.concat(chunks)
      hasWriter ||= chunk?.length !== 0
      if (chunk?.length) chunks.push(chunk)
      else pause(2)
      size += chunk?.length ?? 0
      if (!isAnnounced && Date.now() - started > WRITER_PATIENCE_MS && hasWriter) {
        announceWait(`Waiting for the program that writes to the pipe ${name}.`)
        isAnnounced = true
      }
    }
  } finally {
    fs.closeSync(descriptor)
  }
  const cause = hasWriter ? 'what writes to this pipe did not finish' : 'nothing writes to this pipe'
  return new ParamsError(
    'NOT_A_FILE',
    [`${cause}.`, 'Start or unlock the program that feeds it, or put a file here.'],
    {
      file: name,
    },
  )
}

/** Empty if nobody has the pipe open for writing; undefined if somebody has, and is silent. */
function readSome(descriptor: number): Buffer | undefined {
  const chunk = Buffer.allocUnsafe(65_536)
  try {
    return chunk.subarray(0, fs.readSync(descriptor, chunk))
  } catch (error) {
    if (systemCode(error) === 'EAGAIN') return undefined
    throw error
  }
}
