// node:test takes a file for passed if it ends with `process.exit(0)`, however many of its tests have yet to run.
import {createHash} from 'node:crypto'
import {existsSync, writeFileSync} from 'node:fs'
import path from 'node:path'

/** The folder in which the process of a test file leaves a mark if it is ended so. */
const FOLDER_VARIABLE = 'SAMPLES_HOOK_EXITS'

function markOf(folder: string, file: string): string {
  return path.join(folder, createHash('sha256').update(file).digest('hex').slice(0, 16))
}

/** In `node --test`. Returns what tells whether a file's process was ended early. */
export function watchExits(folder: string): (file: string) => boolean {
  process.env[FOLDER_VARIABLE] = folder
  return (file) => existsSync(markOf(folder, file))
}

/** In the process of a test file. */
export function markEarlyExit(): void {
  const folder = process.env[FOLDER_VARIABLE]
  if (!folder) return
  delete process.env[FOLDER_VARIABLE]
  const mark = markOf(folder, process.argv[1] ?? '')
  let isIdle = false
  process.once('beforeExit', () => (isIdle = true))
  process.once('exit', () => isIdle || writeFileSync(mark, ''))
}
