import { ParamsError, systemCode } from './errors'
import { fileError } from './file-error'
import { fs, path } from './node'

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
