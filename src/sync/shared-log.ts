// The log as the remote holds it, and its files. docs/database.md describes them.
import {createHash} from 'node:crypto'
import {isRecord} from '../collections'
import {contentId, EVENT_TYPES, type EventRow} from '../log/events'
import {extend, isSnapshot} from '../log/lineage'
import {LOG_FORMAT} from '../log/schema'
import type {Files} from './remote'

const MANIFEST = 'samples.json'
const FOLDED = 'folded'
/** So much of an id tells it from the others that were folded. */
const FOLDED_ID_LENGTH = 12
const MOST_FOLDED_IDS = 100_000

export interface SharedLog {
  /** Drawn at the first push, to tell this log from any other. */
  identity: string
  snapshot?: EventRow
  /** Those after the snapshot, by id. */
  events: Map<string, EventRow>
  /** The beginnings of the ids of the events that were folded last. */
  folded: Set<string>
}

/** The remote's files are no log of this release. The message says what they are instead. */
export class UnreadableError extends Error {}

export function holds({events, folded, snapshot}: SharedLog, {id, clock}: Pick<EventRow, 'id' | 'clock'>): boolean {
  return events.has(id) || (clock <= (snapshot?.clock ?? -Infinity) && folded.has(id.slice(0, FOLDED_ID_LENGTH)))
}

export function withFolded({folded}: SharedLog, rows: readonly EventRow[]): Set<string> {
  return new Set([...folded, ...rows.map(({id}) => id.slice(0, FOLDED_ID_LENGTH))].slice(-MOST_FOLDED_IDS))
}

export function rowsOf({snapshot, events}: SharedLog): EventRow[] {
  return [...(snapshot ? [snapshot] : []), ...events.values()]
}

/** The files that add `news` to what the remote has; without any, all the files of the log. */
export function toFiles(log: SharedLog, news?: readonly EventRow[]): Files {
  const files: Files = new Map([[MANIFEST, Buffer.from(`${JSON.stringify(manifestOf(log))}\n`)]])
  const lines = (news ?? rowsOf(log)).map(
    ({id, clock, time, type, body}) => `${id}\t${clock}\t${time}\t${type}\t${body}\n`,
  )
  const bytes = Buffer.from(lines.join(''))
  files.set(`events/${createHash('sha256').update(bytes).digest('hex').slice(0, 20)}.tsv`, bytes)
  if (!news) files.set(FOLDED, Buffer.from([...log.folded].join(''), 'hex'))
  return files
}

/** Checks each event against its id, and all of them against the manifest. */
export function fromFiles(files: Files): SharedLog {
  const manifest = readManifest(files)
  const log: SharedLog = {identity: String(manifest.identity), events: new Map(), folded: new Set()}
  for (const [name, bytes] of files) {
    if (name === FOLDED) log.folded = new Set(bytes.toString('hex').match(new RegExp(`.{${FOLDED_ID_LENGTH}}`, 'g')))
    else if (name !== MANIFEST) {
      for (const row of readRows(name, bytes)) {
        if (isSnapshot(row)) log.snapshot = row
        else log.events.set(row.id, row)
      }
    }
  }
  if (JSON.stringify({...manifestOf(log), format: manifest.format}) !== JSON.stringify(manifest))
    throw new UnreadableError(`is damaged: its files are not those that ${MANIFEST} counts`)
  return log
}

function manifestOf(log: SharedLog): Record<string, unknown> {
  const {events, xor} = extend([], rowsOf(log))
  return {format: LOG_FORMAT, identity: log.identity, events, xor, folded: log.folded.size}
}

function readManifest(files: Files): Record<string, unknown> {
  let manifest: unknown
  try {
    manifest = JSON.parse(files.get(MANIFEST)?.toString() ?? 'null')
  } catch {
    throw new UnreadableError(`is damaged: ${MANIFEST} is not JSON`)
  }
  if (!isRecord(manifest) || typeof manifest.format !== 'number')
    throw new UnreadableError(`is no log of samples: it has no ${MANIFEST}`)
  if (manifest.format > LOG_FORMAT)
    throw new UnreadableError(`has format version ${manifest.format}, from a later release of samples`)
  return manifest
}

function* readRows(name: string, bytes: Buffer): Generator<EventRow> {
  for (const line of bytes.toString().split('\n').filter(Boolean)) {
    const [id = '', clock, time = '', type = '', body = ''] = line.split('\t')
    const row = {id, clock: Number(clock), time, type, body}
    if (contentId(row) !== id || !(EVENT_TYPES as readonly string[]).includes(type))
      throw new UnreadableError(`is damaged: a line of ${name} is no event, or does not match its id`)
    yield row
  }
}
