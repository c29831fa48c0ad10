// The views as one JSON value. Compaction puts it in the log, so its shape is part of the log format.
import {type Name, type Named, Namer, readName} from '../log/names'
import {addTest} from './changes'
import type {Counters, Footprint, Run, Test} from './rows'
import type {Views} from './views'

/** What a snapshot holds of a test, after its name. */
const COLUMNS = [
  'position',
  'status',
  'statusAt',
  'listedAfter',
  'urgency',
  'ticket',
  'since',
  'ticketBefore',
  'sinceBefore',
  'outcome',
  'ranAt',
  'runs',
  'failures',
  'recent',
  'retried',
  'durations',
  'misses',
  'missedIn',
] as const satisfies (keyof Test)[]

export interface Snapshot {
  test_stats: Named<[...Name, ...values: unknown[]]> & {columns: readonly (keyof Test)[]}
  /** In the order of `test_stats`. */
  last_success: (number | null)[]
  file_hash: [string, string | null][]
  /** From format 2. The footprints are in the order of `test_stats`. */
  sources?: [name: string, digest: string | null, changedAt: number][]
  footprints?: (Footprint | null)[]
  runs: Run[]
  receipts: string[]
  counters: Counters
}

export function takeSnapshot(views: Views): Snapshot {
  const tests = views.tests.all
  const namer = new Namer()
  return {
    test_stats: {
      columns: COLUMNS,
      files: namer.files,
      tests: tests.map((test) => [...namer.name(test), ...COLUMNS.map((column) => test[column])]),
    },
    last_success: tests.map((test) => test.successAt),
    file_hash: [...views.digests].sort(([a], [b]) => (a < b ? -1 : 1)),
    ...(views.footprints.size + views.sources.size > 0 && {
      sources: [...views.sources.values()].map(({name, digest, changedAt}) => [name, digest ?? null, changedAt]),
      footprints: tests.map(({id}) => views.footprints.get(id) ?? null),
    }),
    runs: [...views.runs.values()],
    receipts: [...views.receipts].sort(),
    counters: views.counters,
  }
}

/** A snapshot is the first event of a replay, so `views` is empty. A column that it lacks keeps a new test's value. */
export function restoreSnapshot(views: Views, stored: unknown): void {
  const snapshot = stored as Snapshot
  const {columns, files, tests} = snapshot.test_stats
  for (const [index, row] of tests.entries()) {
    const test: Record<keyof Test, unknown> = addTest(views, readName(files, row), 'listed', 0)
    columns.forEach((column, at) => (test[column] = row[2 + at]))
    test.successAt = snapshot.last_success[index] ?? null
    const footprint = snapshot.footprints?.[index]
    if (footprint) views.footprints.set(test.id as string, footprint)
  }
  for (const [number, [name, digest, changedAt]] of (snapshot.sources ?? []).entries())
    views.sources.set(name, {number, name, digest: digest ?? undefined, changedAt})
  for (const [path, digest] of snapshot.file_hash) views.digests.set(path, digest)
  for (const run of snapshot.runs) views.runs.set(run.id, run)
  for (const receipt of snapshot.receipts) views.receipts.add(receipt)
  views.counters = snapshot.counters
}
