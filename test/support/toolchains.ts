import {existsSync} from 'node:fs'
import path from 'node:path'
import {TOOLS} from './sandbox'

/** The path of the first of these programs on the PATH. Without one, the test is skipped; in CI it fails. */
export function need(names: string | string[], {skip}) {
  const folders = [...process.env.PATH.split(path.delimiter), TOOLS]
  const found = [names]
    .flat()
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find(existsSync)
  if (found) return found
  if (process.env.CI) throw new Error(`${names} is not installed`)
  return skip(`${names} is not installed`)
}
