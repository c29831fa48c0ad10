// Follows one file of `node --test`, through the subtest that stands for it.
import {readFileSync} from 'node:fs'
import type {Outcome} from '../../suite/model'
import {now} from '../conversation/timekeeper'

interface Event {
  type: string
  data: {nesting?: number; skip?: unknown; todo?: unknown; details?: {type?: string}}
}

export interface FileTest {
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

interface Listener {
  started(): void
  /** `error` is for a file that Node takes for passed, though its process ended before its tests did. */
  finished(outcome: Outcome, durationMs: number): void
  exitedEarly(): boolean
}

export function observe(test: FileTest, file: string, listener: Listener): void {
  const [run, postRun, addToReport] = [test.run.bind(test), test.postRun.bind(test), test.addToReport.bind(test)]
  const seen = {passed: 0, skipped: 0, failed: 0, ending: false}
  let began: number | undefined

  test.run = () => {
    began = now()
    listener.started()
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
    if (began !== undefined && !cancellation) listener.finished(outcome(), now() - began)
    began = undefined
    postRun(cancellation)
  }

  function outcome(): Outcome {
    if (!test.passed || seen.failed > 0) return 'failed'
    // A plain script that ends with `process.exit(0)` has passed.
    const hasTests = (): boolean => seen.passed + seen.skipped > 0 || readFileSync(file, 'utf8').includes('node:test')
    if (!seen.ending && listener.exitedEarly() && hasTests()) return 'error'
    // From Node 22, tests that a filter leaves out are not reported at all.
    return seen.passed === 0 && (seen.skipped > 0 || seen.ending) ? 'skipped' : 'passed'
  }
}
