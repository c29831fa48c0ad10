// The queue of `node --test`: a root test, with a subtest for each file. These are Node's internals, alike from 20 to 26.
import path from 'node:path'
import {type Conversation, sayThresholdsAreOff} from '../conversation/hook'
import type {Schedule} from '../conversation/hook-schedule'
import {watchExits} from './hook-exit'
import {type FileTest, observe} from './hook-file'

export interface Root {
  concurrency: number
  subtests: FileTest[]
  pendingSubtests: {test: FileTest; resolve(): void}[]
  unfinishedSubtests?: Set<FileTest>
  subtestQueueRandom?: unknown
  /** From Node 22, with the thresholds of coverage. */
  config?: Record<string, unknown>
  hasConcurrency(): boolean
  processPendingSubtests(): Promise<void>
}

const fileOf = ({name}: FileTest): string => path.resolve(name)

/** Node queues all files in one go, and asks of each whether a worker is free. None is, until they are in order. */
export function takeOver(root: Root, conversation: Conversation): void {
  if (!('hasConcurrency' in root && 'processPendingSubtests' in root)) refuse(conversation)
  const hasFreeWorker = root.hasConcurrency.bind(root)
  const listNothing = (): unknown => root.subtests.length === 0 && conversation.listNothing()
  process.once('exit', listNothing)
  root.hasConcurrency = () => {
    process.off('exit', listNothing)
    root.hasConcurrency = () => false
    queueMicrotask(() => start(root, conversation, hasFreeWorker))
    return false
  }
}

function start(root: Root, conversation: Conversation, hasFreeWorker: () => boolean): void {
  if (root.pendingSubtests?.length !== root.subtests.length || !root.subtests.every((test) => 'addToReport' in test))
    refuse(conversation)
  const filtersNames = /--test-(only|(name|skip)-pattern)/.test([...process.execArgv, process.env.NODE_OPTIONS].join())
  const schedule = conversation.list({files: root.subtests.map(fileOf), filtersNames}, root.concurrency)
  const exitedEarly = watchExits(conversation.folder)

  drop(root, (test) => !schedule.isPlanned(fileOf(test)))
  root.pendingSubtests = schedule.arrange(root.pendingSubtests, ({test}) => fileOf(test))
  root.subtests = root.pendingSubtests.map(({test}) => test)
  root.subtestQueueRandom &&= null
  renumber(root)
  for (const test of root.subtests) {
    const file = fileOf(test)
    observe(test, file, {
      started: () => schedule.start(file),
      finished(outcome, durationMs) {
        if (outcome === 'error') conversation.send({type: 'cutShort', file})
        schedule.finish(file, [outcome], durationMs)
        keepToBudget(root, schedule)
      },
      exitedEarly: () => exitedEarly(file),
    })
  }

  root.hasConcurrency = hasFreeWorker
  if (schedule.isPartial) dropThresholds(root)
  while (root.pendingSubtests.length > 0 && hasFreeWorker()) {
    void root.processPendingSubtests() // Starts one file, and waits for it.
    if (hasFreeWorker()) keepToBudget(root, schedule)
  }
}

/** For a worker that is free. Node ends its run only as a file ends, so the deferred ones must be gone by then. */
function keepToBudget(root: Root, schedule: Schedule): void {
  const late = new Set<FileTest>()
  for (const {test} of root.pendingSubtests) {
    if (schedule.timekeeper.mayStart(fileOf(test))) break
    schedule.defer(fileOf(test))
    late.add(test)
  }
  if (late.size === 0) return
  drop(root, (test) => late.has(test))
  dropThresholds(root)
}

function dropThresholds({config = {}}: Root): void {
  const given = ['lineCoverage', 'branchCoverage', 'functionCoverage'].filter((name) => config[name])
  if (given.length > 0) sayThresholdsAreOff()
  for (const name of given) config[name] = 0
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
  renumber(root)
}

/** Node reports the files by their numbers, and would wait for one that is missing. */
function renumber({subtests}: Root): void {
  for (const [index, test] of subtests.entries()) test.testNumber = test.childNumber = index + 1
}

function refuse(conversation: Conversation): never {
  return conversation.refuseVersion('node:test of Node.js', process.versions.node)
}
