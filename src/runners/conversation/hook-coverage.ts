// Preloaded where c8 or nyc may stand around the runner. They check their thresholds once it has ended.
import {existsSync, realpathSync} from 'node:fs'
import {createRequire} from 'node:module'
import path from 'node:path'
import {sayThresholdsAreOff} from './hook'
import {FOLDER_VARIABLE, PARTIAL_FILE} from './messages'

type Checker = Partial<Record<string, (...args: unknown[]) => unknown>>

const folder = process.env[FOLDER_VARIABLE]
const program = folder && existsSync(process.argv[1] ?? '') ? realpathSync(process.argv[1] ?? '') : ''

if (/[\\/]bin[\\/]c8\.js$/.test(program))
  onlyIfWhole(createRequire(program)('../lib/commands/check-coverage') as Checker, 'checkCoverages')
if (/[\\/]bin[\\/]nyc\.js$/.test(program))
  onlyIfWhole((createRequire(program)('..') as {prototype: Checker}).prototype, 'checkCoverage')

function onlyIfWhole(checker: Checker, name: string): void {
  const check = checker[name]
  checker[name] = function (...args) {
    const isPartial = existsSync(path.join(folder ?? '', PARTIAL_FILE))
    return isPartial ? Promise.resolve(sayThresholdsAreOff()) : check?.apply(this, args)
  }
}
