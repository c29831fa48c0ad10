// Ends a run early: at the hard timeout, or when we are signalled.
import {INTERRUPTS, type Processes, signalCode} from './processes'

/** As `timeout(1)` exits. */
const TIMED_OUT = 124
const LONGEST_TIMER_MS = 2 ** 31 - 1

export interface Stop {
  cause: 'timeout' | 'signal'
  exitCode: number
  at: number
}

export class Supervisor {
  stop?: Stop
  /** Called first, to save what is known while there is time. */
  onStop?: (stop: Stop) => void
  private timer?: NodeJS.Timeout
  private ending?: Promise<void>

  constructor(private readonly processes: Processes) {
    for (const signal of INTERRUPTS) process.on(signal, this.signalled)
  }

  /** The timeout counts from the start of this process, as a CI job's does. */
  setHardTimeout(ms = Infinity): void {
    clearTimeout(this.timer)
    if (ms > LONGEST_TIMER_MS) return
    this.timer = setTimeout(
      () => this.end({cause: 'timeout', exitCode: TIMED_OUT, at: Date.now()}, 'SIGTERM'),
      Math.max(0, ms - performance.now()),
    )
  }

  /** Waits until nothing that was told to stop is left. */
  async release(): Promise<void> {
    clearTimeout(this.timer)
    await this.ending
    for (const signal of INTERRUPTS) process.off(signal, this.signalled)
  }

  private readonly signalled = (signal: NodeJS.Signals): void => {
    // A terminal sends Ctrl-C to the runner too, and a second one would cut its teardown short.
    const isShared = signal === 'SIGINT' && process.stdin.isTTY
    this.end({cause: 'signal', exitCode: signalCode(signal), at: Date.now()}, isShared ? undefined : signal)
  }

  private end(stop: Stop, signal: NodeJS.Signals | undefined): void {
    if (this.stop) return
    this.stop = stop
    this.ending = this.processes.stop(signal)
    this.onStop?.(stop)
  }
}
