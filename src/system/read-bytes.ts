// Reads what `readRegularFile` cannot: bytes, named pipes and standard input. An ordinary start does not load this.
import { bestEffort, type CauseAndFix, ParamsError, systemCode } from './errors'
import { fileError, fileTooLarge } from './file-error'
import { fs, path } from './node'
import { absolutePath, MAX_FILE_BYTES, realPath, statOf, withFileErrors } from './read'
import { announceWait, pause, retryWhileBusy } from './waiting'

/** A password manager mounts such a file as a pipe, and a container masks it with /dev/null. */
const DOTENV_NAME = /(?:^|[\\/])\.env(?:\.[^\\/]+)?$|\.env$/

/** The file's bytes, or undefined if it does not exist. `name` is relative to `root`, and is what errors call it. */
export function readBytes(root: string, name: string, limit = MAX_FILE_BYTES): Buffer | undefined {
  const stats = statOf(root, name)
  if (!stats) return undefined
  if (stats.isDirectory()) {
    const explanation: CauseAndFix = [
      'this is a folder, not a file.',
      'Move it away (Docker makes such a folder when it mounts a file that is missing).',
    ]
    throw new ParamsError('NOT_A_FILE', explanation, { file: name })
  }
  if (!stats.isFile() && DOTENV_NAME.test(name)) {
    if (stats.isFIFO()) return readPipe(path.resolve(root, name), name, limit)
    if (realPath(root, name) === '/dev/null') return Buffer.alloc(0)
  }
  // Reading any other pipe or device could wait for ever.
  if (!stats.isFile())
    throw new ParamsError('NOT_A_FILE', ['this is not a regular file.', 'Put one here.'], { file: name })
  if (stats.size > limit) throw fileTooLarge(name)
  try {
    return retryWhileBusy(() => fs.readFileSync(absolutePath(root, name)))
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined
    throw fileError(error, 'read', name)
  }
}

/**
 * All bytes of a file that the user named, which may be a pipe, or of standard input for `-`.
 * Errors call it `label`, since what was typed in place of a file name may be a secret.
 */
export async function readInput(root: string, name: string, label: string, limitBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = []
  let size = 0
  try {
    for await (const chunk of name === '-' ? process.stdin : fs.createReadStream(path.resolve(root, name))) {
      chunks.push(chunk)
      size += chunk.length
      if (size > limitBytes)
        throw new ParamsError('LIMIT', `it is larger than the limit of ${limitBytes / 2 ** 20} MB.`, { file: label })
    }
  } catch (error) {
    if (!['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(systemCode(error) ?? '')) throw fileError(error, 'read', label)
    throw new ParamsError('NO_FILE', 'there is no such file. Give the path of one, or - for standard input.', {
      file: label,
    })
  }
  return Buffer.concat(chunks)
}

/** The variables that this process was started with, whatever it has set since. Only Linux tells. */
export function variableNamesAtStart(): Set<string> | undefined {
  let block = ''
  bestEffort(() => {
    block = fs.readFileSync('/proc/self/environ', 'utf8')
  })
  return block === '' ? undefined : new Set(block.split('\0').map((pair) => pair.split('=', 1)[0] ?? ''))
}

const WRITER_TIMEOUT_MS = 3_000
/** A password manager may first ask its user to unlock. */
const DATA_TIMEOUT_MS = 60_000
const SAME_START_MS = 5_000

/** A pipe gives its text once, and one start reads a file several times. */
const recent = new Map<string, { bytes: Buffer | undefined; hasWriter: boolean; time: number }>()

function readPipe(file: string, name: string, limit: number): Buffer {
  let known = recent.get(file)
  if (!known || Date.now() - known.time > SAME_START_MS) {
    known = { ...withFileErrors('read', name, () => drain(file, name, limit)), time: Date.now() }
    recent.set(file, known)
  }
  if (known.bytes) return known.bytes
  const cause = known.hasWriter ? 'what writes to this pipe did not finish.' : 'nothing writes to this pipe.'
  const fix = 'Start or unlock the program that feeds it, or put a file here.'
  throw new ParamsError('NOT_A_FILE', [cause, fix], { file: name })
}

/** Without blocking, so that the wait has an end. */
function drain(file: string, name: string, limit: number): { bytes: Buffer | undefined; hasWriter: boolean } {
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK)
  const started = Date.now()
  const chunks: Buffer[] = []
  let [size, hasWriter, isAnnounced] = [0, false, false]
  try {
    while (Date.now() - started < (hasWriter ? DATA_TIMEOUT_MS : WRITER_TIMEOUT_MS) && size <= limit) {
      const chunk = readSome(descriptor)
      if (chunk?.length === 0 && hasWriter) return { bytes: Buffer.concat(chunks), hasWriter }
      hasWriter ||= chunk?.length !== 0
      if (chunk?.length) chunks.push(chunk)
      else pause(2)
      size += chunk?.length ?? 0
      if (!isAnnounced && Date.now() - started > WRITER_TIMEOUT_MS && hasWriter) {
        announceWait(`Waiting for the program that writes to the pipe ${name}.`)
        isAnnounced = true
      }
    }
  } finally {
    fs.closeSync(descriptor)
  }
  return { bytes: undefined, hasWriter }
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
