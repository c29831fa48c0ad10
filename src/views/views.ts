// What the log amounts to. Only the projector changes it.
import {groupBy} from '../collections'
import {isSameShard, type Shard} from '../suite/shard'
import type {Counters, Footprint, Run, Source, Test} from './rows'
import {Tests} from './tests'

/** What the projector has changed since the tables were read or written. */
export class Unsaved {
  /** The tables must be written afresh. */
  all = false
  readonly tests = new Set<Test>()
  readonly forgotten = new Set<Test>()
  readonly digests = new Set<string>()
  readonly sources = new Set<string>()
  readonly footprints = new Set<string>()
  readonly runs = new Set<Run>()
  readonly receipts = new Set<string>()
}

export class Views {
  /** `file_hash`: the digest of each path, null for a file known to be absent. */
  readonly digests = new Map<string, string | null>()
  readonly sources = new Map<string, Source>()
  /** By the test's id. */
  readonly footprints = new Map<string, Footprint>()
  readonly runs = new Map<string, Run>()
  readonly receipts = new Set<string>()
  counters: Counters = {positions: 0, tickets: 0, runs: 0, everListed: false, seed: '', startedAt: null}

  unsaved = new Unsaved()

  constructor(readonly tests = new Tests()) {}

  /** For playing out what might happen. Whatever a row holds is replaced, never changed in place, so it can be shared. */
  copy(): Views {
    const copy = new Views(new Tests(this.tests.all.map((test) => ({...test}))))
    for (const [path, digest] of this.digests) copy.digests.set(path, digest)
    for (const [name, source] of this.sources) copy.sources.set(name, source)
    for (const [id, footprint] of this.footprints) copy.footprints.set(id, footprint)
    for (const [id, run] of this.runs) copy.runs.set(id, {...run})
    for (const receipt of this.receipts) copy.receipts.add(receipt)
    copy.counters = {...this.counters}
    return copy
  }

  forget(tests: readonly Test[]): void {
    this.tests.remove(tests)
    for (const test of tests) {
      this.footprints.delete(test.id)
      this.unsaved.forgotten.add(test)
    }
  }

  /** In the order in which they became known. */
  listed(): Test[] {
    return this.tests.all.filter((test) => test.status === 'listed')
  }

  listedByFile(): Map<string | null, Test[]> {
    return groupBy(this.listed(), (test) => test.file)
  }

  /** The latest run that was planned for this shard, or for no shard. */
  lastPlanned(shard: Shard | undefined): Run | undefined {
    return [...this.runs.values()].findLast(({plan}) => plan && isSameShard(plan.shard, shard))
  }

  /** The latest run of each shard, for the number of shards that was used last. Plans count only while none has reported. */
  currentRuns(): Run[] {
    const planned = [...this.runs.values()].filter(
      (run) => run.plan && (run.number !== null || this.counters.runs === 0),
    )
    const current = planned.filter(({plan}) => plan?.shard?.total === planned.at(-1)?.plan?.shard?.total)
    return [...new Map(current.map((run) => [run.plan?.shard?.index, run])).values()]
  }
}
