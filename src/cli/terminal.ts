// Data goes to stdout, and everything else to stderr.
import {InputError, type SamplesError} from '../errors'
import type {Block} from '../report/text/blocks'
import {renderMarkdown} from '../report/markdown'
import {renderPlain} from '../report/text/terminal'
import {bar, type Style, styled} from '../report/text/style'
import {printable, quote} from '../text'

function useColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb'
}

function write(label: string, style: Style, message: string): void {
  clearStatus()
  process.stderr.write(`${styled(label, style, useColour(process.stderr))} ${printable(message)}\n`)
}

export function say(message: string): void {
  write('samples:', 'dim', message)
}

export function warn(message: string): void {
  write('samples: warning:', 'doubt', message)
}

export function complain({message, hint}: Pick<SamplesError, 'message' | 'hint'>): void {
  write('samples: error:', 'bad', message)
  write('  hint:', 'dim', hint)
}

export function logSql(sql: string): void {
  write('samples: sql:', 'dim', sql.replace(/\s+/g, ' '))
}

/** A line between the batches of a command. A terminal gets a bar for the share of the budget that is spent. */
export function announce(share: number, message: string): void {
  say(process.stderr.isTTY ? `${bar(share || 0, 20)} ${message}` : message)
}

const STATUS_INTERVAL_MS = 100
const status = {shown: false, due: 0}

/** Redraws one line in a terminal, for work that takes long enough to wonder about. */
export function progress(work: string, done: number, total: number): void {
  if (!process.stderr.isTTY) return
  if (done === 0) status.due = performance.now() + STATUS_INTERVAL_MS
  if (done >= total) return clearStatus()
  if (performance.now() < status.due) return
  const line = `${work} ${bar(done / total, 20)} ${Math.floor((100 * done) / total)}%`
  process.stderr.write(`\r${line.slice(0, process.stderr.columns - 1)}\x1b[K`)
  Object.assign(status, {shown: true, due: performance.now() + STATUS_INTERVAL_MS})
}

function clearStatus(): void {
  if (status.shown) process.stderr.write('\r\x1b[K')
  status.shown = false
}

export function printBlocks(blocks: readonly Block[], asMarkdown: boolean): void {
  const {stdout} = process
  stdout.write(
    asMarkdown
      ? renderMarkdown(blocks)
      : renderPlain(blocks, {width: stdout.columns || Infinity, colour: useColour(stdout)}),
  )
}

/** Ids for another program to read: exact, one to a line or ended by NUL. A terminal gets them made harmless. */
export function printIds(ids: readonly string[], separator: '\n' | '\0' = '\n'): void {
  const forPerson = process.stdout.isTTY && separator === '\n'
  const broken = forPerson
    ? undefined
    : ids.find((id) => id.includes(separator) || (separator === '\n' && id.includes('\r')))
  if (broken !== undefined) {
    throw new InputError(
      `The id ${quote(broken)} would be read as two, as it holds the separator.`,
      separator === '\n' ? 'Use -0 or --json.' : 'Use --json.',
    )
  }
  if (ids.length > 0) process.stdout.write((forPerson ? ids.map(printable) : ids).join(separator) + separator)
}

/** Ids for a person to read. */
export function showIds(ids: readonly string[]): void {
  printIds(ids.map(printable))
}
