// `samples init`: the settings, the ignore line and a nightly job. No file that exists is replaced.
import {appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import type {Initialised} from '../api'
import {MINUTE} from '../duration'
import {errorCode, errorMessage, InputError} from '../errors'
import {CONFIG_FILE} from '../settings/root'
import {DEFAULTS, type Settings} from '../settings/settings'
import {slashes} from '../suite/checkout'
import {SERVICES} from './jobs'
import {forShell} from './quoting'

/** The settings that have measured best; see docs/order.md. */
const BEST = {order: 'risk', hashFiles: true, affected: true}
/** For a job's checkout, installs and last sync. */
const MINUTES_AROUND = 15

export interface Request {
  root: string
  command: readonly string[]
  settings: Settings
  /** As the user wrote it. */
  budget?: string
  ci?: keyof typeof SERVICES
}

export function init(request: Request): Initialised & {steps: string[]} {
  const {root, budget, ci} = request
  const done: Initialised = {written: [], kept: []}
  const note = (file: string, isWritten: boolean): boolean => {
    done[isWritten ? 'written' : 'kept'].push(slashes(path.relative('', file)))
    return isWritten
  }

  const config = path.join(root, CONFIG_FILE)
  const hasBudget = note(
    config,
    create(config, `${JSON.stringify({budget: budget ?? '50m', ...BEST}, undefined, 2)}\n`),
  )
  note(path.join(root, '.gitignore'), ignoreState(path.join(root, '.gitignore')))
  if (!ci) return {...done, steps: [`Try it: samples run -- ${forShell(request.command)}`]}

  const top = topOfClone(root)
  const {files, text, steps} = SERVICES[ci]
  const content = text(jobFor(request, top, hasBudget ? undefined : budget))
  const isFree = (name: string): boolean => [undefined, content].includes(readIfThere(path.join(top, name)))
  const name = files.find(isFree) ?? files.at(-1) ?? ''
  const file = path.join(top, name)
  return {...done, steps: note(file, create(file, content)) ? steps(name) : []}
}

function jobFor({root, command, settings}: Request, top: string, budget?: string): {script: string; minutes?: number} {
  const budgetMs = settings.budget ?? DEFAULTS.budget
  const hardTimeout = Math.ceil((settings.hardTimeout ?? budgetMs + Math.max(budgetMs / 5, 5 * MINUTE)) / MINUTE)
  const local = 'node_modules/.bin/samples'
  const words = [
    existsSync(path.join(root, local)) ? local : 'samples',
    ...['run', '--remote', 'origin'],
    ...(budget === undefined ? [] : ['--budget', budget]),
    ...(Number.isFinite(hardTimeout) ? ['--hard-timeout', `${hardTimeout}m`] : []),
    ...['--', ...command],
  ]
  const folder = slashes(path.relative(top, process.cwd()))
  return {
    script: `${folder ? `cd ${forShell([`./${folder}`])} && ` : ''}exec ${forShell(words)}`,
    minutes: Number.isFinite(hardTimeout) ? hardTimeout + MINUTES_AROUND : undefined,
  }
}

function topOfClone(root: string): string {
  for (let folder = root; folder !== path.dirname(folder); folder = path.dirname(folder))
    if (existsSync(path.join(folder, '.git'))) return folder
  return root
}

function readIfThere(file: string): string | undefined {
  return existsSync(file) ? writing(file, () => readFileSync(file, 'utf8')) : undefined
}

/** Returns whether it was written. */
function create(file: string, text: string): boolean {
  return writing(file, () => {
    mkdirSync(path.dirname(file), {recursive: true})
    try {
      writeFileSync(file, text, {flag: 'wx', mode: text.startsWith('#!') ? 0o777 : 0o666})
      return true
    } catch (error) {
      if (errorCode(error) === 'EEXIST') return false
      throw error
    }
  })
}

function ignoreState(file: string): boolean {
  const text = readIfThere(file) ?? ''
  if (/^(\*\*)?\/?\.samples\/?\s*$/m.test(text)) return false
  const newline = text.includes('\r\n') ? '\r\n' : '\n'
  writing(file, () => appendFileSync(file, `${text === '' || text.endsWith('\n') ? '' : newline}.samples/${newline}`))
  return true
}

function writing<T>(file: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw new InputError(`Cannot write ${file}: ${errorMessage(error)}.`, 'Check that its folder is writable.')
  }
}
