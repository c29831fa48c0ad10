// Loaded with --require. It picks the files after Mocha has found them, because Mocha adds the `spec` of its config to
// any that are named.
import type {EventEmitter} from 'node:events'
import {realpathSync} from 'node:fs'
import {createRequire} from 'node:module'
import path from 'node:path'
import type {Outcome} from '../../suite/model'
import {emit, FileTally, hideOrders, listAndExit, orders} from '../conversation/hook'

interface Runnable {
  file?: string
  duration?: number
  ctx?: {currentTest?: Runnable}
  currentRetry?(): number
}

interface Mocha {
  files: string[]
  options: {bail?: boolean; parallel?: boolean; file?: string[]}
  suite: {eachTest(visit: (test: Runnable) => void): void}
  loadFilesAsync: (this: Mocha, ...options: unknown[]) => Promise<void>
  run: (this: Mocha, ...options: unknown[]) => EventEmitter | undefined
}

if (orders) {
  hideOrders()
  const {prototype} = createRequire(realpathSync(process.argv[1] ?? ''))('mocha') as {prototype: Mocha}
  const {loadFilesAsync, run} = prototype
  const planned = orders.files

  /** A file without tests holds root hooks or other set-up, so it is no unit, and is loaded in every run. */
  const list = async (mocha: Mocha, options: unknown[]): Promise<never> => {
    await loadFilesAsync.apply(mocha, options)
    const withTests = new Set<string | undefined>()
    mocha.suite.eachTest(({file}) => withTests.add(file))
    const found = mocha.files.map((file) => path.resolve(file))
    const setUp = new Set(mocha.options.file?.map((file) => path.resolve(file)))
    const files = found.filter((file) => withTests.has(file) && !setUp.has(file))
    const units = new Set(files)
    return listAndExit({
      files,
      bails: mocha.options.bail,
      blind: mocha.options.parallel,
      notes: found.filter((file) => !units.has(file)),
    })
  }
  const pick = (mocha: Mocha, files: string[]): void => void (mocha.files = [...(orders?.notes as string[]), ...files])

  prototype.loadFilesAsync = function (...options) {
    if (!planned) return list(this, options)
    pick(this, planned)
    return loadFilesAsync.apply(this, options)
  }
  prototype.run = function (...options) {
    // In parallel mode Mocha comes here without loading any file.
    if (!planned) return void list(this, [])
    pick(this, planned)
    const runner = run.apply(this, options)
    if (runner) observe(runner, planned, this.options)
    return runner
  }
}

function observe(runner: EventEmitter, planned: string[], {bail, parallel}: Mocha['options']): void {
  const unseen = new Set(planned)
  let current: {tally: FileTally; since: number} | undefined
  let hasFailed = false
  const leave = (): void => {
    current?.tally.report(parallel ? 0 : performance.now() - current.since)
    current = undefined
  }
  const enter = ({file, ctx}: Runnable): FileTally | undefined => {
    const own = [ctx?.currentTest?.file, file].find((candidate) => candidate && planned.includes(candidate))
    if (own && own !== current?.tally.file) {
      leave()
      unseen.delete(own)
      current = {tally: new FileTally(own), since: performance.now()}
      emit({type: 'started', file: own})
    }
    return current?.tally
  }
  const note = (outcome: Outcome) => (test: Runnable) => {
    hasFailed ||= outcome === 'failed'
    enter(test)?.add(outcome, test.duration, outcome === 'passed' && (test.currentRetry?.() ?? 0) > 0)
  }
  runner
    .on('suite', enter)
    .on('test', enter)
    .on('pass', note('passed'))
    .on('fail', note('failed'))
    .on('pending', note('skipped'))
  // A worker's events come all at once, when its file is done.
  if (parallel) runner.on('suite end', ({root}: {root?: boolean}) => root && leave())
  runner.on('end', () => {
    leave()
    // Unless a failure cut the run short, the user's filters left nothing of these.
    if (!hasFailed || (!bail && unseen.size < planned.length)) for (const file of unseen) new FileTally(file).report()
  })
}
