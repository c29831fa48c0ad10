// Fetches the remote's log, pushes what it lacks, and brings the local one up to it.
import {randomBytes} from 'node:crypto'
import {setTimeout as delay} from 'node:timers/promises'
import type {Database} from 'better-sqlite3'
import type {Synced} from '../api'
import {DatabaseError} from '../errors'
import {replaceDatabase} from '../log/replace'
import {writeSyncMark} from '../log/sync-mark'
import type {Store} from '../operations/store'
import {DEFAULTS, type Settings} from '../settings/settings'
import {quote} from '../text'
import {Git, GitError, withoutPassword} from './git'
import {holdsSnapshot, reconcile, unsent} from './reconcile'
import {REF, Remote} from './remote'
import {fromFiles, rowsOf, type SharedLog, toFiles, UnreadableError} from './shared-log'

/** Each try that is lost is won by another job, so this many can finish at once. */
const MOST_TRIES = 100
/** A push can also fail because another is in the middle of moving the ref. */
const MOST_REFUSALS = 3

const GRANT =
  'The job needs to read and push: on GitHub Actions "permissions: contents: write"; on GitLab "Allow Git push requests to the repository", in the job token permissions.'

export class Sync {
  private connection?: {git: Git; remote: Promise<Remote>}

  /** `name` is a git remote's name, URL or path. */
  constructor(
    private readonly store: Store,
    private readonly root: string,
    private readonly name: string,
    private readonly settings: Settings,
  ) {}

  /** Whatever fails, the local file keeps all its events. */
  async run(now = Date.now()): Promise<Synced> {
    const shown = quote(withoutPassword(this.name))
    try {
      return await this.exchange(await this.connect(), now)
    } catch (error) {
      if (error instanceof UnreadableError) {
        throw new DatabaseError(
          `${REF} on ${shown} ${error.message}.`,
          `It was left as it is. Upgrade samples, or delete the ref and sync from a good copy: git push REMOTE :${REF}`,
        )
      }
      if (!(error instanceof GitError)) throw error
      const wait = error.hasHung ? ' --lock-timeout waits longer.' : ''
      throw new DatabaseError(
        `Cannot sync with ${shown}: ${error.message}.`,
        `The results stay in ${this.store.file.path} for the next sync.${wait} ${GRANT}`,
      )
    }
  }

  close(): void {
    this.connection?.git.close()
  }

  private connect(): Promise<Remote> {
    if (!this.connection) {
      const git = new Git(this.root, this.settings.lockTimeout ?? DEFAULTS.lockTimeout)
      this.connection = {git, remote: git.init(this.name).then(() => new Remote(git, this.name))}
    }
    return this.connection.remote
  }

  private async exchange(remote: Remote, now: number): Promise<Synced> {
    const keepFrom = now - (this.settings.keep ?? DEFAULTS.keep)
    let refusals = 0
    for (let tries = 1; ; tries++) {
      const lastTip = remote.tip
      const files = await remote.fetch()
      const theirs = files ? fromFiles(files) : emptyLog()
      if (remote.tip !== lastTip) refusals = 0
      const {log, news} = this.store.writeLog((own, db) => {
        const reconciled = reconcile(db, theirs, keepFrom)
        // Before the push, so that a compaction after a kill leaves alone what may not have arrived.
        const snapshot = (holdsSnapshot(db, theirs) && own.snapshot()?.id) || null
        writeSyncMark(db, {identity: theirs.identity, snapshot}, reconciled.news)
        return reconciled
      })
      const replaces = !files || log.snapshot?.id !== theirs.snapshot?.id
      try {
        // A remote may forbid rewriting its history. The old commits then stay, below the new one.
        const keepsHistory = !replaces || refusals > 0
        if (news.length > 0 || log.snapshot?.id !== theirs.snapshot?.id)
          await remote.push(toFiles(log, replaces ? undefined : news), {replaces, keepsHistory})
        return {fetched: this.take(log, theirs), pushed: news.length}
      } catch (error) {
        if (!(error instanceof GitError)) throw error
        if (error.hasHung || ++refusals >= MOST_REFUSALS || tries >= MOST_TRIES) {
          // One who may only read still gets the remote's state.
          if (files) this.take(theirs, theirs)
          throw error
        }
        await delay(Math.random() * 100 * Math.min(tries, 20))
      }
    }
  }

  /** Makes the local log `log`, and what that lacks. Returns the number of the events in `fetched` that were new. */
  private take(log: SharedLog, fetched: SharedLog): number {
    const {store} = this
    return store.writeLog((own, db) => {
      if (!holdsSnapshot(db, log)) return 0
      const kept = unsent(db, log)
      const mark = (target: Database): void =>
        writeSyncMark(target, {identity: log.identity, snapshot: log.snapshot?.id ?? null}, kept)
      const known = new Set(own.stamps().map(({id}) => id))
      const news = rowsOf(log).filter(({id}) => !known.has(id))

      if (own.snapshot()?.id === log.snapshot?.id) {
        if (news.length > 0) store.fill(db, news)
        mark(db)
      } else {
        replaceDatabase(store.file.path, (draft) => {
          store.fill(draft, [...rowsOf(log), ...kept])
          mark(draft)
        })
      }
      return rowsOf(fetched).filter(({id}) => !known.has(id)).length
    })
  }
}

function emptyLog(): SharedLog {
  return {identity: randomBytes(10).toString('hex'), events: new Map(), folded: new Set()}
}
