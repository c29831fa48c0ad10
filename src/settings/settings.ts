// Every setting, once. `hashFiles` here is `--hash-files`, `SAMPLES_HASH_FILES` and a key of samples.config.json.
import {DAY, MINUTE, SECOND} from '../duration'
import {type OrderName, ORDERS} from '../planning/orders'
import {didYouMean, quote, type Warn} from '../text'
import * as read from './values'

export const READERS = {
  db: read.text,
  overwriteBrokenDb: read.toggle,
  lockTimeout: read.duration,
  logSql: read.toggle,

  budget: read.timeLimit,
  limit: read.positiveInteger,
  order: read.oneOf(Object.keys(ORDERS) as OrderName[]),
  mode: read.oneOf(['stateful', 'nostate']),
  by: read.oneOf(['test', 'file']),
  shard: read.shard,
  shardBy: read.oneOf(['file', 'test']),
  randomize: read.toggle,
  seed: read.anyText,
  nostateSeeded: read.toggle,
  hashFiles: read.toggle,
  affected: read.toggle,
  prune: read.toggle,
  resetOnSaturation: read.toggle,
  assume: read.duration,
  always: read.texts,
  watch: read.watchRules,

  runId: read.text,
  olderThan: read.duration,
  keep: read.duration,
  maxAge: read.duration,

  remote: read.text,
  runner: read.text,
  hardTimeout: read.timeLimit,
  writeImmediately: read.toggle,
  listCommand: read.text,
  reports: read.texts,
} satisfies Record<string, read.Reader<unknown>>

export type SettingName = keyof typeof READERS
export type Settings = {[Name in SettingName]?: ReturnType<(typeof READERS)[Name]>}

export const DEFAULTS = {budget: 50 * MINUTE, assume: SECOND, lockTimeout: 20 * SECOND, keep: 90 * DAY}

function isSetting(name: string): name is SettingName {
  return Object.hasOwn(READERS, name)
}

/** The options of library calls that are no settings. */
const CALL_OPTIONS = ['root', 'onWarning', 'now', 'tests', 'dryRun', 'patterns', 'archive']

/** Checks those of a library call's options that are settings, and warns of any that is unknown. */
export function fromProgram(options: object, warn: Warn): Settings {
  const known = [...Object.keys(READERS), ...CALL_OPTIONS]
  for (const name of Object.keys(options))
    if (!known.includes(name)) warn(`${quote(name)} is no option, and is ignored.${didYouMean(name, known)}`)
  const given = Object.entries(options).filter(([name, value]) => isSetting(name) && value !== undefined)
  return Object.fromEntries(
    given.map(([name, value]) => [name, READERS[name as SettingName](value, {label: name, program: true})]),
  )
}
