// The log and its views as one store. Every change is an appended event, projected in the same transaction.
import {existsSync, renameSync} from 'node:fs'
import type {Database} from 'better-sqlite3'
import {BrokenDatabaseError, DatabaseError} from '../errors'
import type {Event, EventRow, Fact} from '../log/events'
import {DatabaseFile, type FileOptions, IN_MEMORY} from '../log/file'
import type {Contents} from '../log/identify'
import {Log} from '../log/log'
import {pytestSamplesEvents} from '../log/pytest-samples'
import {freeName, replaceDatabase} from '../log/replace'
import {salvageEvents} from '../log/salvage'
import {createLog, upgradeLog} from '../log/schema'
import {count, type Warn} from '../text'
import {project, replay} from '../views/projector'
import {loadViews, saveViews, type Unusable} from '../views/tables'
import {UnreadableRow} from '../views/test-table'
import {Views} from '../views/views'

export interface StoreOptions extends FileOptions {
  overwriteBrokenDb: boolean
  warn: Warn
  /** Told how far long work has come. */
  progress?: (work: string, done: number, total: number) => void
}

export interface Transaction {
  readonly views: Views
  readonly now: number
  /** Returns the event's id. The views show its effect at once. */
  append(fact: Fact): string
}

export interface WriteOptions {
  now?: number
  dryRun?: boolean
  lockTimeout?: number
  /** The work touches few tests, and keeps no views: read each when it is asked for. */
  onDemand?: boolean
}

export class Store {
  readonly file: DatabaseFile
  /** The views as last read or written; good for as long as the log's head is the same. */
  private cache?: {db: Database; head: string; views: Views}

  constructor(
    path: string,
    readonly options: StoreOptions,
  ) {
    this.file = new DatabaseFile(path, options)
  }

  /** Throws if the file is one that no command could use. */
  check(): void {
    try {
      if (this.file.exists()) this.file.transaction('read', () => undefined)
    } catch (error) {
      if (!this.mayHeal(error)) throw error
    }
  }

  /** Reads the views ahead of their use, if that is simple. Whatever is wrong will show at that use. */
  preload(): void {
    try {
      if (this.file.exists())
        this.file.transaction('read', (db, contents) => contents === 'log' && this.storedViews(db), 0)
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error
    }
  }

  /** Reads the log, and changes and creates nothing. Where there is no log yet, one in memory stands in. */
  readLog<T>(work: (log: Log, db: Database) => T): T {
    const standIn = (rows: EventRow[]): T => {
      const memory = new DatabaseFile(IN_MEMORY, {lockTimeout: 0})
      try {
        return memory.transaction('write', (db) => {
          createLog(db)
          this.fill(db, rows)
          return work(new Log(db), db)
        })
      } finally {
        memory.close()
      }
    }
    if (!this.file.exists()) return standIn([])
    return this.file.transaction('read', (db, contents) => {
      if (contents === 'log') return work(new Log(db), db)
      return standIn(contents === 'pytest-samples' ? pytestSamplesEvents(db) : [])
    })
  }

  /** As `readLog`. Damaged views are rebuilt in memory only. */
  read<T>(work: (views: Views, log: Log) => T): T {
    return this.readLog((log, db) => work(this.views(db), log))
  }

  /** All or nothing. A dry run shows `work` the effect of its events, and keeps none. */
  write<T>(work: (transaction: Transaction) => T, options: WriteOptions = {}): T {
    const {now = Date.now(), dryRun = false, lockTimeout, onDemand} = options
    const perform = (views: Views, stamp: (fact: Fact) => Event): T => {
      this.cache = undefined // The views are about to run ahead of the file.
      const append = (fact: Fact): string => {
        const event = stamp(fact)
        project(views, event)
        return event.id
      }
      return work({views, now, append})
    }
    if (dryRun) return this.read((views) => perform(views, (fact) => ({...fact, id: 'dry run', clock: now, time: now})))

    try {
      const {result, cache} = this.writeLog((log, db) => {
        const views = this.views(db, {onDemand})
        const before = log.head()
        const result = perform(views, (fact) => log.append(fact, now))
        const head = log.head()
        if (head !== before || views.unsaved.all) saveViews(db, views, head)
        return {result, cache: {db, head, views}}
      }, lockTimeout)
      this.cache = cache.views.tests.isAllRead ? cache : undefined
      return result
    } catch (error) {
      if (onDemand && error instanceof UnreadableRow) return this.write(work, {...options, onDemand: false})
      throw error
    }
  }

  /** Holds the write lock on a log, which is first created, converted or healed if need be. */
  writeLog<T>(work: (log: Log, db: Database) => T, lockTimeout?: number): T {
    const attempt = (db: Database, contents: Contents): {result: T} | undefined => {
      if (contents === 'pytest-samples') return void this.convert(db)
      if (contents === 'nothing') {
        createLog(db)
        this.fill(db, [])
      }
      upgradeLog(db)
      return {result: work(new Log(db), db)}
    }
    for (let healed = false; ;) {
      try {
        const done = this.file.transaction('write', attempt, lockTimeout)
        if (done) return done.result
      } catch (error) {
        if (healed || !this.mayHeal(error)) throw error
        this.heal(error)
        healed = true
      }
    }
  }

  /** Adds events, wherever they fall in the order, and builds the views anew. */
  fill(db: Database, rows: Iterable<EventRow>): void {
    const log = new Log(db)
    log.insert(rows)
    saveViews(db, this.replay(log), log.head())
  }

  /** The views that the log's events give, or some of them. */
  replay(log: Log, events: Iterable<Event> = log.events()): Views {
    return replay(this.tracked('Replaying the log', events, log.count()))
  }

  /** Reports progress through `items` as they are read. */
  *tracked<T>(work: string, items: Iterable<T>, total: number): Generator<T> {
    let done = 0
    try {
      for (const item of items) {
        this.options.progress?.(work, done++, total)
        yield item
      }
    } finally {
      this.options.progress?.(work, total, total)
    }
  }

  close(): void {
    this.cache = undefined
    this.file.close()
  }

  private views(db: Database, options?: WriteOptions): Views {
    const stored = this.storedViews(db, options)
    if (stored instanceof Views) return stored
    if (stored.problem) this.options.warn(`Rebuilding the views of ${this.file.path} from its log: ${stored.problem}.`)
    const log = new Log(db)
    this.cache = {db, head: log.head(), views: this.replay(log)}
    return this.cache.views
  }

  private storedViews(db: Database, options?: WriteOptions): Views | Unusable {
    const head = new Log(db).head()
    if (this.cache?.db === db && this.cache.head === head) return this.cache.views
    const views = loadViews(db, head, options)
    if (views instanceof Views) this.cache = {db, head, views}
    return views
  }

  private convert(original: Database): void {
    const {path} = this.file
    const kept = freeName(path, 'pytest-samples')
    replaceDatabase(path, (db) => this.fill(db, pytestSamplesEvents(original)), kept)
    this.options.warn(`Converted the pytest-samples database ${path}. The original is kept as ${kept}.`)
  }

  private mayHeal(error: unknown): error is BrokenDatabaseError {
    return this.options.overwriteBrokenDb && error instanceof BrokenDatabaseError && error.file === this.file.path
  }

  private heal(cause: BrokenDatabaseError): void {
    const {path} = this.file
    this.close()
    const kept = freeName(path, 'broken')
    const rows = salvageEvents(path)
    // A journal that stayed would be rolled back into the new file.
    if (existsSync(`${path}-journal`)) renameSync(`${path}-journal`, `${kept}-journal`)
    replaceDatabase(path, (db) => this.fill(db, rows), kept)
    this.options.warn(`${cause.message} Moved it to ${kept} and carried over ${count(rows.length, 'event')}.`)
  }
}
