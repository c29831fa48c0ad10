// The queue of `node --test`: a root test, with a subtest for each file. These are Node's internals, alike from 20 to 26.
import {readFileSync} from 'node:fs'
import path from 'node:path'
import type {Outcome} from '../../suite/model'
import type {Conversation, Schedule} from '../conversation/hook'
import {now} from '../conversation/timekeeper'
import {watchExits} from './hook-exit'

interface Event {
  type: string
  data: {nesting?: number; skip?: unknown; todo?: unknown; details?: {type?: string}}
}

interface FileTest {
  name: string
  passed: boolean
  /** Its place in the reports, by either name. */
  testNumber: number
  childNumber?: number
  run(): Promise<void>
  /** With an error, the file is being cancelled. */
  postRun(cancellation?: unknown): void
  /** Takes each event from the file's process. */
  addToReport(event: Event): void
}

export interface Root {
  concurrency: number
  subtests: FileTest[]
  pendingSubtests: {test: FileTest; resolve(): void}[]
  unfinishedSubtests?: Set<FileTest>
  subtestQueueRandom?: unknown
  hasConcurrency(): boolean
  processPendingSubtests(): Promise<void>
}

const fileOf = ({name}: FileTest): string => path.resolve(name)

/** Node queues all files in one go, and asks of each whether a worker is free. None is, until they are in order. */
export function takeOver(root: Root, conversation: Conversation): void {
  if (!('hasConcurrency' in root && 'processPendingSubtests' in root)) refuse(conversation)
  const hasFreeWorker = root.hasConcurrency.bind(root)
  root.hasConcurrency = () => {
    root.hasConcurrency = () => false
    queueMicrotask(() => start(root, conversation, hasFreeWorker))
    return false
  }
}

function start(root: Root, conversation: Conversation, hasFreeWorker: () => boolean): void {
  if (root.pendingSubtests?.length !== root.subtests.length || !root.subtests.every((test) => 'addToReport' in test))
    refuse(conversation)
  const schedule = conversation.list({files: root.subtests.map(fileOf)}, root.concurrency)
  const exitedEarly = watchExits(conversation.folder)

  drop(root, (test) => !schedule.isPlanned(fileOf(test)))
  root.pendingSubtests = schedule.arrange(root.pendingSubtests, ({test}) => fileOf(test))
  root.subtests = root.pendingSubtests.map(({test}) => test)
  root.subtestQueueRandom &&= null
  for (const [index, test] of root.subtests.entries()) {
    test.testNumber = test.childNumber = index + 1
    observe(test, schedule, exitedEarly, () => keepToBudget(root, schedule))
  }

  root.hasConcurrency = hasFreeWorker
  while (root.pendingSubtests.length > 0 && hasFreeWorker()) {
    void root.processPendingSubtests() // Starts one file, and waits for it.
    if (hasFreeWorker()) keepToBudget(root, schedule)
  }
}

/** For a worker that is free. Node ends its run only as a file ends, so the others must be gone by then. */
function keepToBudget(root: Root, schedule: Schedule): void {
  const next = root.pendingSubtests[0]?.test
  if (!next || schedule.timekeeper.mayStart(fileOf(next))) return
  for (const {test} of root.pendingSubtests) schedule.defer(fileOf(test))
  drop(root, () => true)
}

/** Takes waiting files out, as if Node had never found them. */
function drop(root: Root, isDropped: (test: FileTest) => boolean): void {
  const dropped = root.pendingSubtests.filter(({test}) => isDropped(test))
  const gone = new Set(dropped.map(({test}) => test))
  root.pendingSubtests = root.pendingSubtests.filter(({test}) => !gone.has(test))
  root.subtests = root.subtests.filter((test) => !gone.has(test))
  for (const pending of dropped) {
    root.unfinishedSubtests?.delete(pending.test)
    pending.resolve()
  }
}

function observe(test: FileTest, schedule: Schedule, exitedEarly: (file: string) => boolean, onEnd: () => void): void {
  const file = fileOf(test)
  const [run, postRun, addToReport] = [test.run.bind(test), test.postRun.bind(test), test.addToReport.bind(test)]
  const seen = {passed: 0, skipped: 0, failed: 0, ending: false}
  let began: number | undefined

  test.run = () => {
    began = now()
    schedule.start(file)
    return run()
  }
  test.addToReport = (event) => {
    const {skip, todo, details, nesting} = event.data
    if (event.type === 'test:plan' && nesting === 0) seen.ending = true
    else if (event.type === 'test:fail' && !todo) seen.failed++
    else if (event.type === 'test:pass' && details?.type !== 'suite') seen[skip || todo ? 'skipped' : 'passed']++
    addToReport(event)
  }
  test.postRun = (cancellation) => {
    if (began !== undefined && !cancellation) {
      schedule.finish(file, [outcome()], now() - began)
      onEnd()
    }
    began = undefined
    postRun(cancellation)
  }

  function outcome(): Outcome {
    if (!test.passed || seen.failed > 0) return 'failed'
    // A plain script that ends with `process.exit(0)` has passed.
    const hasTests = (): boolean => seen.passed + seen.skipped > 0 || readFileSync(file, 'utf8').includes('node:test')
    if (!seen.ending && exitedEarly(file) && hasTests()) return 'error'
    return seen.passed === 0 && seen.skipped > 0 ? 'skipped' : 'passed'
  }
}

function refuse(conversation: Conversation): never {
  return conversation.refuseVersion('node:test of Node.js', process.versions.node)
}
