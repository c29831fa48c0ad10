// Keeps what a runner has seen its tests use.
import {setImmediate} from 'node:timers/promises'
import {TraceReader} from '../changes/python/trace'
import {SourceFiles} from '../changes/source-files'
import {once} from '../collections'
import {DatabaseError} from '../errors'
import {learn} from '../operations/footprints'
import type {Project} from '../operations/project'
import type {Transaction} from '../operations/store'
import type {Listing, Traced} from '../runners/runner'
import type {Checkout} from '../suite/checkout'
import type {ListedTest} from '../suite/model'
import type {Warn} from '../text'
import {BRIEF_LOCK_TIMEOUT_MS} from './saver'

export class Learning {
  private readonly files = once(() => new SourceFiles(this.project.root))
  private unsaved: Traced[] = []
  private isOver = false

  constructor(
    private readonly project: Project,
    private readonly checkout: Checkout,
    private readonly warn: Warn,
  ) {}

  /** Parses files while the tests run, so that the end of the run need not. Those of other tests are seldom needed. */
  async readAhead({tests, loadedFiles = []}: Listing, toLearn: readonly ListedTest[]): Promise<void> {
    const ofOthers = new Set(tests.map((test) => this.checkout.identify(test).file))
    for (const test of toLearn) ofOthers.delete(this.checkout.identify(test).file)
    for (const file of loadedFiles.map(this.files().locate)) {
      await setImmediate()
      if (this.isOver) return
      if (!ofOthers.has(file)) this.files().outline(file)
    }
  }

  add(traced: Traced): void {
    this.unsaved.push(traced)
  }

  /** A failure here is left for the last save to report. */
  saveSoFar(): void {
    this.save(BRIEF_LOCK_TIMEOUT_MS)
  }

  saveLast(): void {
    this.isOver = true
    const error = this.save()
    if (error) this.warn(`${error.message} What the tests use will be learnt on their next turns.`)
  }

  private save(lockTimeout?: number): DatabaseError | undefined {
    if (this.unsaved.length === 0) return undefined
    const footprints = this.unsaved.flatMap(({trace, tests}) => {
      const reader = new TraceReader(trace, this.files())
      return tests.map(([test, used]) => ({id: this.checkout.identify(test).id, layers: reader.footprint(used)}))
    })
    const write = (transaction: Transaction): void => {
      const known = footprints.flatMap(({id, layers}) => {
        const test = transaction.views.tests.get(id)
        return test ? [[test, layers] as const] : []
      })
      learn(transaction, this.files(), 'traced', new Map(known))
    }
    try {
      this.project.store.write(write, {lockTimeout})
      this.unsaved = []
      return undefined
    } catch (error) {
      if (error instanceof DatabaseError) return error
      throw error
    }
  }
}
