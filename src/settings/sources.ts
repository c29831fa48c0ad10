// Where people write settings. Flags beat variables, which beat the settings file.
import {existsSync} from 'node:fs'
import path from 'node:path'
import {isRecord} from '../collections'
import {InputError} from '../errors'
import {parseJson, parseLooseJson} from '../formats/json'
import {readText} from '../formats/source'
import {IN_MEMORY} from '../log/file'
import {didYouMean, nearest, quote, type Warn} from '../text'
import {CONFIG_FILE} from './root'
import {READERS, type SettingName, type Settings} from './settings'
import {toggle} from './values'

const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '')

/** A setting is known in any case, with or without dashes. A toggle can be negated with `no`, as in `noPrune`. */
const SPELLINGS = new Map<string, {name: SettingName; negated?: true}>([['softtimeout', {name: 'budget'}]])
for (const name of Object.keys(READERS) as SettingName[]) {
  SPELLINGS.set(plain(name), {name})
  if (READERS[name] === toggle) SPELLINGS.set(`no${plain(name)}`, {name, negated: true})
}

function readAll(entries: [key: string, value: unknown][], label: (key: string) => string): Settings {
  const settings: Record<string, unknown> = {}
  for (const [key, value] of entries) {
    const spelling = SPELLINGS.get(plain(key))
    if (!spelling || value === undefined || value === null) continue
    const read = READERS[spelling.name](value, {label: label(key)})
    settings[spelling.name] = spelling.negated ? !read : read
  }
  return settings
}

export function fromFlags(flags: object, label = (key: string) => `--${key}`): Settings {
  return readAll(Object.entries(flags), label)
}

/** An empty variable is unset, as CI services pass it. A list is written as JSON. */
function fromEnvironment(env: NodeJS.ProcessEnv): Settings {
  const entries = Object.entries(env).flatMap(([variable, value]): [string, unknown][] => {
    if (!variable.startsWith('SAMPLES_') || !value) return []
    const key = variable.slice('SAMPLES_'.length)
    const structured = SPELLINGS.has(plain(key)) && /^\s*[[{]\s*"/.test(value)
    return [[key, structured ? parseJson(value, variable) : value]]
  })
  return readAll(entries, (key) => `SAMPLES_${key}`)
}

/** Besides the settings: the root, and the variables by which a run reaches its runner. */
const OTHER_VARIABLES = /^SAMPLES_(ROOT$|HOOK_|JOB_|PYTEST_)/

export function warnOfUnknownVariables(env: NodeJS.ProcessEnv, warn: Warn): void {
  const known = ['root', ...Object.keys(READERS)].map(
    (name) => `SAMPLES_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`,
  )
  for (const variable of Object.keys(env)) {
    if (!variable.startsWith('SAMPLES_') || OTHER_VARIABLES.test(variable)) continue
    if (!SPELLINGS.has(plain(variable.slice('SAMPLES_'.length))))
      warn(`${variable} is no setting, and is ignored.${didYouMean(variable, known)}`)
  }
}

export function fromConfigFile(root: string): Settings {
  const file = path.join(root, CONFIG_FILE)
  const text = existsSync(file) ? readText(file) : ''
  if (text.trim() === '') return {}
  const config = parseLooseJson(text, file)
  if (!isRecord(config))
    throw new InputError(`${file} does not hold a JSON object.`, 'Write it like {"budget": "20m"}.')

  const unknown = Object.keys(config).find((key) => !SPELLINGS.has(plain(key)) && key !== '$schema')
  if (unknown !== undefined) {
    const [meant] = nearest(unknown, Object.keys(READERS), 1)
    const hint = meant ? `Did you mean "${meant}"?` : `The settings are ${Object.keys(READERS).join(', ')}.`
    throw new InputError(`${file} has the unknown key ${quote(unknown)}.`, hint)
  }
  const settings = readAll(Object.entries(config), (key) => `${quote(key)} in ${file}`)
  if (settings.db !== undefined && settings.db !== IN_MEMORY) settings.db = path.resolve(root, settings.db)
  return settings
}

export function resolveSettings(root: string, flags: Settings): Settings {
  const settings = {...fromConfigFile(root), ...fromEnvironment(process.env), ...flags}
  if (settings.mode === 'nostate' && flags.db !== undefined) {
    throw new InputError(
      'Mode nostate stores nothing, so it takes no database path.',
      'Drop the path, or use mode stateful.',
    )
  }
  return settings
}
