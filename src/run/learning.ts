// Keeps what a runner has seen its tests use.
import {setImmediate} from 'node:timers/promises'
import {TraceReader} from '../changes/python/trace'
import {SourceFiles} from '../changes/source-files'
import {once} from '../collections'
import {DatabaseError} from '../errors'
import {learn} from '../operations/footprints'
import type {Project} from '../operations/project'
import type {Traced} from '../runners/runner'
import type {Checkout} from '../suite/checkout'
import type {Warn} from '../text'

export class Learning {
  private readonly files = once(() => new SourceFiles(this.project.root))
  private isOver = false

  constructor(
    private readonly project: Project,
    private readonly checkout: Checkout,
    private readonly warn: Warn,
  ) {}

  /** Parses files while the tests run, so that the end of the run need not. */
  async readAhead(files: readonly string[]): Promise<void> {
    for (const file of files) {
      await setImmediate()
      if (this.isOver) return
      this.files().outline(this.files().locate(file))
    }
  }

  save(traces: readonly Traced[]): void {
    this.isOver = true
    if (traces.length === 0) return
    const footprints = traces.flatMap(({trace, tests}) => {
      const reader = new TraceReader(trace, this.files())
      return tests.map(([test, used]) => ({id: this.checkout.identify(test).id, layers: reader.footprint(used)}))
    })
    try {
      this.project.store.write((transaction) => {
        const known = footprints.flatMap(({id, layers}) => {
          const test = transaction.views.tests.get(id)
          return test ? [[test, layers] as const] : []
        })
        learn(transaction, this.files(), 'traced', new Map(known))
      })
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error
      this.warn(`${error.message} What the tests use will be learnt on their next turns.`)
    }
  }
}
