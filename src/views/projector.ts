// The one place that changes views, live and in a replay alike. It reads nothing but the event and the views.
// After a merge or a salvage an event may repeat what is known or name what is not, so each case allows for both.
import type {Event, FilesChanged, RunPlanned} from '../log/events'
import {type Name, type Named, readName, type Selection} from '../log/names'
import {addRun, addTest, enqueue, type Stamp} from './changes'
import {changeSources, learnFootprints} from './footprints'
import {projectResults} from './results'
import {type Test} from './rows'
import {selected} from './selection'
import {restoreSnapshot} from './snapshot'
import {Views} from './views'

/** Raise this whenever the same events would give other rows: stored views are then rebuilt. */
export const PROJECTOR_VERSION = 3

export function replay(events: Iterable<Event>): Views {
  const views = new Views()
  for (const event of events) project(views, event)
  views.unsaved.all = true
  return views
}

export function project(views: Views, event: Event): void {
  views.counters.startedAt ??= event.time
  views.counters.seed ||= event.id
  switch (event.type) {
    case 'tests-discovered':
      return discover(views, event.body, event.time)
    case 'tests-retired':
      return update(views, named(views, event.body), (test) => {
        if (test.status === 'listed') Object.assign(test, {status: 'retired', statusAt: event.time})
      })
    case 'tests-pruned':
      return views.forget(named(views, event.body))
    case 'successes-reset':
      return update(views, inSelection(views, event.body), (test) => {
        test.successAt = null
        test.urgency ??= 'new'
      })
    case 'files-changed':
      return changeFiles(views, event.body)
    case 'sources-changed':
      return changeSources(views, event.body)
    case 'footprints-learnt':
      return learnFootprints(views, event.body)
    case 'run-planned':
      return openRun(views, event.body, event)
    case 'results-recorded':
      return projectResults(views, event.body, event)
    case 'log-compacted':
      return restoreSnapshot(views, event.body.views)
  }
}

function named(views: Views, {files, tests}: Named<Name>): Test[] {
  return tests.flatMap((name) => views.tests.get(readName(files, name).id) ?? [])
}

function inSelection(views: Views, selection: Selection): Test[] {
  return selected(views, selection).flatMap(({id}) => views.tests.get(id) ?? [])
}

function update(views: Views, tests: Iterable<Test>, change: (test: Test) => void): void {
  for (const test of tests) {
    change(test)
    views.unsaved.tests.add(test)
  }
}

function discover(views: Views, {files, tests}: Named<Name>, time: number): void {
  views.counters.everListed = true
  for (const name of tests) {
    const ref = readName(files, name)
    const test = views.tests.get(ref.id)
    if (!test) {
      addTest(views, ref, 'listed', time)
      continue
    }
    if (test.status === 'unlisted' && test.sinceBefore === null) enqueue(views, test, views.counters.runs)
    if (test.status !== 'listed') Object.assign(test, {statusAt: time, listedAfter: views.counters.runs})
    test.status = 'listed'
    test.file = ref.file
    views.unsaved.tests.add(test)
  }
}

function changeFiles(views: Views, {digests, dependents}: FilesChanged): void {
  /** For each path whose digest is news, whether an earlier one was stored. */
  const changed = new Map<string | null, boolean>()
  for (const [path, digest] of digests) {
    if (views.digests.get(path) === digest) continue
    changed.set(path, views.digests.has(path))
    views.digests.set(path, digest)
    views.unsaved.digests.add(path)
  }
  // With no earlier digest, nothing vouches for a success; a test that has none loses nothing.
  const inChangedFile = (test: Test): boolean =>
    changed.has(test.file) && (changed.get(test.file) || test.successAt !== null)
  const affected = [
    ...views.tests.all.filter(inChangedFile),
    ...dependents.filter(({on}) => on.some((path) => changed.has(path))).flatMap((tests) => inSelection(views, tests)),
  ]
  update(views, affected, (test) => {
    test.successAt = null
    if (test.urgency !== 'failed') test.urgency = 'changed'
  })
}

function openRun(views: Views, plan: RunPlanned, stamp: Stamp): void {
  const previous = views.lastPlanned(plan.shard)?.lap
  for (const run of views.runs.values()) {
    // Only the latest plan of each shard can still be answered, so only it keeps its tests.
    if (
      !run.plan?.asked ||
      (run.plan.shard?.total === plan.shard?.total && run.plan.shard?.index !== plan.shard?.index)
    )
      continue
    run.plan = {...run.plan, asked: undefined}
    views.unsaved.runs.add(run)
  }
  const run = addRun(views, stamp)
  run.plan = plan
  run.lap = previous && !plan.newLap ? previous : {number: (previous?.number ?? 0) + 1, start: views.counters.runs + 1}
}
