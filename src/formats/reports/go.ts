// `go test -json`, with the plain text that the go command mixes in.
import {isFailure, type Result} from '../../suite/model'
import {few} from '../../text'
import {numberField, readOutcome, textField, timeField} from '../fields'
import type {Sink, TextFormat} from '../format'
import {eachLoggedObject} from '../json'
import {containerFailed} from './shared'

export const GO_EVENT = /^\s*\{.*"Action"\s*:\s*"/im

export const go: TextFormat<Result> = {
  name: 'go',
  detect: (head) => GO_EVENT.test(head),
  async read(source, sink) {
    const reader = new GoEvents(sink)
    await eachLoggedObject(
      source,
      sink,
      (event) => reader.take(event),
      (text) => reader.takeText(text),
    )
    reader.end()
  },
}

interface Package {
  /** Tests that have begun and are not paused. */
  running: Set<string>
  hasFailedTest: boolean
  paused: Set<string>
  /** For each test, the seconds of its longest parallel subtest, which Go leaves out of the test's own. */
  parallel: Map<string, number>
}

function newPackage(): Package {
  return {running: new Set(), hasFailedTest: false, paused: new Set(), parallel: new Map()}
}

class GoEvents {
  private readonly packages = new Map<string, Package>()

  constructor(private readonly sink: Sink<Result>) {}

  take(event: unknown): void {
    const [name, test] = [textField(event, 'Package'), textField(event, 'Test')]
    const action = textField(event, 'Action')?.toLowerCase()
    // A build event is followed by its package's own, and a benchmark is no test.
    if ((name === undefined && test === undefined) || test?.startsWith('Benchmark')) return
    const key = name ?? ''
    const state = this.packages.get(key) ?? newPackage()
    this.packages.set(key, state)
    const outcome = readOutcome(action)
    if (test === undefined) {
      if (outcome) this.close(key, state, isFailure(outcome))
    } else if (action === 'run' || action === 'cont') state.running.add(test)
    else if (action === 'pause') {
      state.running.delete(test)
      state.paused.add(test)
    } else if (outcome) {
      state.running.delete(test)
      state.hasFailedTest ||= isFailure(outcome)
      const elapsed = numberField(event, 'Elapsed')
      const seconds = elapsed === undefined ? undefined : elapsed + (state.parallel.get(test) ?? 0)
      const parent = test.slice(0, Math.max(0, test.lastIndexOf('/')))
      const uncounted = state.paused.has(test) ? seconds : undefined
      if (parent && uncounted) state.parallel.set(parent, Math.max(state.parallel.get(parent) ?? 0, uncounted))
      // A subtest's time is part of its parent's.
      const durationMs = parent || seconds === undefined ? undefined : seconds * 1000
      this.add(key, test, {outcome, durationMs, finishedAt: timeField(event, 'Time')})
    }
  }

  takeText(text: string): void {
    const failed = /^FAIL\s+(\S+) \[\w+ failed\]/.exec(text)?.[1]
    if (failed) containerFailed(failed, this.sink)
  }

  end(): void {
    for (const [name, state] of this.packages) this.close(name, state, false)
  }

  /** A test that times out or panics gets no event of its own at the end. */
  private close(name: string, {running, hasFailedTest}: Package, failed: boolean): void {
    this.packages.delete(name)
    if (running.size > 0) this.sink.incomplete(`${few([...running])} never finished`)
    for (const test of running) this.add(name, test, {outcome: 'error'})
    if (failed && !hasFailedTest && running.size === 0) containerFailed(name, this.sink)
  }

  private add(name: string, test: string, result: Pick<Result, 'outcome' | 'durationMs' | 'finishedAt'>): void {
    this.sink.add({...result, id: name ? `${name}::${test}` : test, aliases: [test]})
  }
}
