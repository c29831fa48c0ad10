// Wording shared by messages and reports.

/** Receives a message that does not stop the work. */
export type Warn = (message: string) => void

// Control characters, line separators, and the marks that reverse the direction of text.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu

/** Spells out the characters that a terminal would obey instead of showing. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => {
    if (char === '\n') return '\\n'
    if (char === '\t') return '\\t'
    const code = char.charCodeAt(0).toString(16)
    return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, '0')}`
  })
}

/** A user's value as it stands in a message. */
export function quote(value: unknown): string {
  if (typeof value === 'string') return `"${shorten(value)}"`
  return shorten(typeof value === 'number' || typeof value === 'bigint' ? String(value) : String(JSON.stringify(value)))
}

function shorten(text: string): string {
  return printable(text.length > 200 ? `${text.slice(0, 200)}…` : text)
}

/** Groups the digits by hand, because the first use of Intl costs a tenth of the start-up time. */
export function digits(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',')
}

export function count(amount: number, noun: string): string {
  return `${digits(amount)} ${noun}${amount === 1 ? '' : 's'}`
}

export function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`
}

/** The first few of the values, and how many more there are. */
export function few(values: readonly string[], most = 3): string {
  const shown = values.slice(0, most).map(quote).join(', ')
  return values.length > most ? `${shown} and ${digits(values.length - most)} more` : shown
}

/** The candidates that are a few keystrokes from `word` or contain it, nearest first. */
export function nearest(word: string, candidates: Iterable<string>, most: number): string[] {
  const {distance} = require('fastest-levenshtein') as typeof import('fastest-levenshtein')
  const wanted = word.toLowerCase()
  const reach = Math.max(2, wanted.length / 4)
  const scored: [number, string][] = []
  for (const candidate of candidates) {
    const text = candidate.toLowerCase()
    const score = text.includes(wanted)
      ? 1 - wanted.length / text.length
      : Math.min(distance(wanted, text), 1 + distance(wanted, text.slice(-wanted.length)))
    if (score <= reach) scored.push([score, candidate])
  }
  scored.sort((a, b) => a[0] - b[0])
  return scored.slice(0, most).map(([, candidate]) => candidate)
}

/** A sentence to add to a message, with its space; empty if no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const [meant] = nearest(word, candidates, 1)
  return meant === undefined ? '' : ` Did you mean ${meant}?`
}
