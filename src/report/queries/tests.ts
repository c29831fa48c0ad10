import {isFlaky, measuredMs, waitMs} from '../../views/health'
import {type Test} from '../../views/rows'
import type {TestRow} from '../types'
import {isoTime} from './state'

export function toTestRow(test: Test, now: number): TestRow {
  return {
    id: test.id,
    file: test.file,
    lastOutcome: test.outcome,
    lastRunAt: isoTime(test.ranAt),
    lastSuccessAt: isoTime(test.successAt),
    estimateMs: measuredMs(test),
    runs: test.runs,
    failures: test.failures,
    flaky: isFlaky(test),
    waitMs: waitMs(test, now),
  }
}
