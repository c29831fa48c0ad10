// The project's files as they are now. Each is read once, so make one of these for each operation.
import {readFileSync, realpathSync} from 'node:fs'
import path from 'node:path'
import {memoize, once} from '../collections'
import {slashes} from '../suite/checkout'
import {digestBytes} from '../suite/digest'
import {splitSource} from '../suite/sources'
import {outline} from './python/outline'

/** The digest of a source that does not exist. */
const ABSENT = 'absent'
const NOT_SOURCES = ['node_modules', 'site-packages', '__pycache__', 'target', 'build', 'dist', 'vendor']

/** Files are named relative to the root. */
export class SourceFiles {
  readonly root: string

  constructor(root: string) {
    this.root = realpathSync(root)
  }

  readonly locate = (file: string): string => slashes(path.relative(this.root, file))

  /** Undefined for whatever cannot be read, which then counts as absent. A change never stops a run. */
  private read(file: string): Buffer | undefined {
    try {
      return readFileSync(path.resolve(this.root, file))
    } catch {
      return undefined
    }
  }

  text(file: string): string | undefined {
    return this.read(file)
      ?.toString()
      .replace(/^\ufeff/, '')
      .replaceAll('\r\n', '\n')
  }

  readonly outline = memoize((file: string) => {
    const text = file.endsWith('.py') ? this.text(file) : undefined
    return text === undefined ? undefined : outline(text)
  })

  /** Each part of a file that cannot be parsed has the digest of the whole. */
  readonly digest = memoize((source: string): string => {
    const {file, part} = splitSource(source)
    if (part === undefined) {
      const bytes = this.read(file)
      return bytes ? digestBytes(bytes) : ABSENT
    }
    const parts = this.outline(file)?.digests
    return parts ? (parts.get(part) ?? ABSENT) : this.digest(file)
  })

  readonly all = once((): string[] => {
    const {globSync} = require('tinyglobby') as typeof import('tinyglobby')
    const ignore = NOT_SOURCES.map((folder) => `**/${folder}/**`)
    return globSync('**/*', {cwd: this.root, ignore, followSymbolicLinks: false}).sort()
  })
}
