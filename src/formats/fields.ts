// Values as people and runners write them.
import {isRecord} from '../collections'
import {type Outcome, OUTCOMES} from '../suite/model'

const plain = (key: string): string => key.toLowerCase().replace(/[-_ ]/g, '')

/** A field of a parsed object, whichever case its key is in: `durationMs`, `DurationMs` or `duration_ms`. */
export function field(object: unknown, key: string): unknown {
  if (!isRecord(object)) return undefined
  const exact = object[key]
  if (exact !== undefined) return exact
  for (const other in object) if (plainKey(other) === plainKey(key)) return object[other]
  return undefined
}

/** As `field` for each of `keys`, at next to no cost where an object has no other key. */
export function fieldsReader<Key extends string>(
  keys: readonly Key[],
): (object: Record<string, unknown>) => Partial<Record<Key, unknown>> {
  const exact = new Set<string>(keys)
  return (object) => {
    for (const key in object) {
      if (exact.has(key)) continue
      const fields: Partial<Record<Key, unknown>> = {}
      for (const wanted of keys) fields[wanted] = field(object, wanted)
      return fields
    }
    return object as Partial<Record<Key, unknown>>
  }
}

const plainKeys = new Map<string, string>()

function plainKey(key: string): string {
  let result = plainKeys.get(key)
  if (result === undefined) {
    result = plain(key)
    if (plainKeys.size < 1000) plainKeys.set(key, result)
  }
  return result
}

export function textField(object: unknown, key: string): string | undefined {
  return asText(field(object, key))
}

export function asText(value: unknown): string | undefined {
  return typeof value === 'number' || (typeof value === 'string' && value !== '') ? String(value) : undefined
}

export function numberField(object: unknown, key: string): number | undefined {
  const number = readNumber(field(object, key))
  return Number.isNaN(number) ? undefined : number
}

export function listField(object: unknown, key: string): unknown[] {
  const value = field(object, key)
  return Array.isArray(value) ? value : []
}

export function isTrue(value: unknown): boolean {
  return value === true || value === 1 || (typeof value === 'string' && /^\s*(true|yes|1)\s*$/i.test(value))
}

const SYNONYMS: Record<Outcome, string[]> = {
  passed: ['pass', 'ok', 'success', 'successful', 'succeeded'],
  failed: ['fail', 'failure', 'notok'],
  error: ['errored', 'broken', 'timeout', 'timedout'],
  skipped: ['skip', 'pending', 'todo', 'ignored', 'disabled', 'notrun'],
  xfailed: ['xfail'],
  xpassed: ['xpass'],
}
const OUTCOME_WORDS = new Map(
  OUTCOMES.flatMap((outcome) => [outcome, ...SYNONYMS[outcome]].map((word) => [word, outcome])),
)

export function readOutcome(value: unknown): Outcome | undefined {
  return typeof value === 'string' ? (OUTCOME_WORDS.get(value) ?? OUTCOME_WORDS.get(plain(value.trim()))) : undefined
}

/** `1,234` is the one form that cannot be read by itself: its comma may group digits or begin a fraction. */
export const AMBIGUOUS_NUMBER = /^\s*-?[1-9]\d{0,2},\d{3}\s*$/

/** Reads `1234.56`, `1,234.56`, `1.234,56`, `1 234,56` and `0,5`. NaN for anything else. */
export function readNumber(value: unknown): number {
  if (typeof value === 'number') return value
  if (typeof value !== 'string' || AMBIGUOUS_NUMBER.test(value)) return NaN
  const text = value.replace(/[\s']/g, '').replace('\u2212', '-')
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text)
  if (/^-?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d+)?$/.test(text)) return Number(text.replaceAll(',', ''))
  if (/^-?(\d*|\d{1,3}(\.\d{3})+),\d+$/.test(text)) return Number(text.replaceAll('.', '').replace(',', '.'))
  return NaN
}

const ISO_TIME =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?))? ?(?:Z|UTC|GMT|([-+]\d\d):?(\d\d)?)?$/i
const LATEST_TIME = Date.UTC(9999, 11, 31)

/** Milliseconds since 1970, from ISO 8601 (UTC if it has no zone) or a count of seconds or milliseconds. Else NaN. */
export function readTime(value: unknown): number {
  if (value instanceof Date) return value.getTime()
  const iso = typeof value === 'string' ? ISO_TIME.exec(value.trim()) : null
  if (iso) {
    const [, year, month, day, clock = '00:00', hours = '+00', minutes = '00'] = iso
    // The engine would turn November 31 into December 1.
    if (new Date(`${year}-${month}-${day}`).getUTCDate() !== Number(day)) return NaN
    return Date.parse(`${year}-${month}-${day}T${clock.replace(',', '.')}${hours}:${minutes}`)
  }
  const number = readNumber(value)
  // As seconds, these bounds are the years 2001 and 5138; as milliseconds, no one's tests ran between them.
  if (number >= 1e9 && number < 1e11) return Math.round(number * 1000)
  return number >= 0 && number <= LATEST_TIME ? Math.round(number) : NaN
}

/** The time in a runner's report, with `laterMs` added. One that cannot be read leaves the result undated. */
export function timeField(object: unknown, key: string, laterMs = 0): number | undefined {
  const time = readTime(field(object, key))
  // A frozen or missing clock gives 1970 or the year 1.
  return time >= Date.UTC(2001, 0) ? time + Math.round(Math.max(0, laterMs)) : undefined
}
