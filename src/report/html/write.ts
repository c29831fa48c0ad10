import {existsSync, mkdirSync, realpathSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {errorMessage, InputError} from '../../errors'
import type {State} from '../queries/state'
import {renderPage} from './page'

export function writePage(file: string, state: State, name: string, database: string): void {
  if (existsSync(file) && realpathSync(file) === realpathSync(database))
    throw new InputError(`${file} is the database.`, 'Give --html another file.')
  const page = renderPage(state, name)
  try {
    mkdirSync(path.dirname(file), {recursive: true})
    writeFileSync(file, page)
  } catch (error) {
    throw new InputError(
      `Cannot write ${file}: ${errorMessage(error)}.`,
      'Give --html a file in a folder that is writable.',
    )
  }
}
