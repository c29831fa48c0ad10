// Reads the line that nextest prints as each test ends, such as `  TRY 2 PASS [   0.004s] (3/9) shop cart::adds`.
import {withoutColour} from '../../../formats/source'
import type {Verdict} from '../../modules/results'
import type {Pool} from '../pool'

const LINE = /^(?=.{12} \[) *(?:TRY (\d+) )?(\S.*?) \[ *([\d.]+)s\] (?:\([^)]*\) )?(.+)$/
const PASSES = /^(PASS|LEAK|SLOW|PASS \+ \w+|SLOW \+ LEAK|TIMEOUT-PASS|TMPASS)$/

export class StatusLines {
  /** The tests that have failed, and may be tried again. */
  private readonly tried = new Map<string, Verdict>()

  constructor(private readonly pool: Pool) {}

  take(coloured: string): void {
    const line = withoutColour(coloured)
    if (/^ {4}Starting \d+ tests? across/.test(line)) this.pool.fill()
    if (/^ {5}Summary \[/.test(line)) {
      this.end()
      this.pool.drain()
    }
    const [, attempt, status = '', seconds, name = ''] = LINE.exec(line) ?? []
    if (!this.pool.isOpen(name)) return
    const durationMs = 1000 * Number(seconds) + (this.tried.get(name)?.durationMs ?? 0)
    if (PASSES.test(status)) this.pool.ended(name, {outcome: 'passed', durationMs, flaky: this.tried.has(name)})
    else if (attempt) this.tried.set(name, {outcome: 'failed', durationMs, finishedAt: Date.now()})
    else this.pool.ended(name, {outcome: 'failed', durationMs})
  }

  end(): void {
    for (const [name, verdict] of this.tried) this.pool.ended(name, verdict)
  }
}
