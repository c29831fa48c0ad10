// A reporter for node --test. A file's start and end come at once, but its tests only after those of all earlier files.
import {existsSync, readFileSync} from 'node:fs'
import path from 'node:path'
import type {Outcome} from '../../suite/model'
import {earlyExitMarker, emit, listAndExit, orders} from '../conversation/hook'

interface TestEvent {
  type: string
  data: {
    name?: string
    file?: string
    nesting?: number
    skip?: unknown
    todo?: unknown
    details?: {passed?: boolean; duration_ms?: number; type?: string}
  }
}

interface File {
  unfinished: number
  passed: number
  skipped: number
  end?: {passed: boolean; durationMs?: number}
  isReported?: boolean
}

// eslint-disable-next-line require-yield -- A reporter is a generator of output, and this one has none.
export = async function* report(events: AsyncIterable<TestEvent>): AsyncGenerator<string> {
  const files = new Map<string, File>()
  const list = (): never => listAndExit({files: [...files.keys()], notes: process.versions.node})
  for await (const {type, data} of events) {
    const {file: name, skip, todo, details} = data
    if (name === undefined || !orders) continue
    const isFile = data.nesting === 0 && path.resolve(data.name ?? '') === name
    if (isFile && type === 'test:enqueue') files.set(name, {unfinished: 0, passed: 0, skipped: 0})
    else if (!orders.files && type !== 'test:dequeue') list()
    const file = files.get(name)
    if (!file || !orders.files) continue

    if (isFile && type === 'test:dequeue') emit({type: 'started', file: name})
    else if (isFile && type === 'test:complete')
      file.end = {passed: details?.passed ?? false, durationMs: details?.duration_ms}
    else if (!isFile && type === 'test:enqueue') file.unfinished++
    else if (!isFile && type === 'test:complete') {
      file.unfinished--
      if (details?.type !== 'suite') file[skip || todo ? 'skipped' : 'passed']++
    }
    if (type === 'test:complete') settle(name, file, false)
  }
  if (orders && !orders.files) list()
  for (const [name, file] of files) settle(name, file, true)
}

function settle(name: string, file: File, isLastChance: boolean): void {
  if (!file.end || file.isReported) return
  const isForced = process.execArgv.includes('--test-force-exit')
  const isCutShort =
    !isForced &&
    existsSync(earlyExitMarker(name)) &&
    (file.unfinished > 0 || (file.passed + file.skipped === 0 && usesNodeTest(name)))
  const outcome: Outcome = !file.end.passed
    ? 'failed'
    : isCutShort
      ? 'error'
      : file.passed === 0 && file.skipped > 0
        ? 'skipped'
        : 'passed'
  file.isReported = isLastChance || outcome === 'failed' || (file.passed > 0 && file.unfinished <= 0)
  emit({
    type: 'finished',
    file: name,
    outcome,
    durationMs: file.end.durationMs,
    finishedAt: Date.now(),
    provisional: !file.isReported,
  })
}

/** A plain script that ends with `process.exit(0)` has passed. */
function usesNodeTest(file: string): boolean {
  return readFileSync(file, 'utf8').includes('node:test')
}
