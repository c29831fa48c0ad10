import {createHash} from 'node:crypto'
import {readFileSync} from 'node:fs'
import {once} from '../collections'
import {errorCode, errorMessage, InputError} from '../errors'

const xxhash = once(() => require('xxhashjs') as typeof import('xxhashjs'))

export function hash32(bytes: Buffer): number {
  return xxhash().h32(bytes, 0).toNumber()
}

/**
 * A file's digest, tagged with its algorithm; null if there is no such file.
 * An MD5 taken over from pytest-samples (`stored`) remains the digest for as long as the file matches it.
 */
export function digestFile(file: string, stored?: string | null): string | null {
  const raw = readIfFile(file)
  if (raw === null) return null
  if (stored?.startsWith('md5:')) {
    const bytes = replace(raw, '\r\n', '\n')
    const spellings = [raw, bytes, replace(bytes, '\n', '\r\n')]
    if (spellings.some((spelling) => stored === `md5:${createHash('md5').update(spelling).digest('hex')}`))
      return stored
  }
  return digestBytes(raw)
}

/** Line endings make no difference. */
export function digestBytes(raw: Buffer): string {
  const bytes = raw.includes('\r\n') ? replace(raw, '\r\n', '\n') : raw
  return `xxh32:${hash32(bytes).toString(16).padStart(8, '0')}:${bytes.length}`
}

function replace(bytes: Buffer, from: string, to: string): Buffer {
  return Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1')
}

const NOT_A_FILE = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG', 'EINVAL', 'ERR_INVALID_ARG_VALUE'])

function readIfFile(file: string): Buffer | null {
  try {
    return readFileSync(file)
  } catch (error) {
    if (NOT_A_FILE.has(errorCode(error))) return null
    throw new InputError(
      `Cannot hash ${file}: ${errorMessage(error)}`,
      'Make the file readable, or stop hashing or watching it.',
    )
  }
}
