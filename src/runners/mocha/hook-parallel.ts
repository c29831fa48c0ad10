// `mocha --parallel`. Mocha would hand its pool all files at once, so here each waits until a worker is free.
import {availableParallelism} from 'node:os'
import path from 'node:path'
import type {Outcome} from '../../suite/model'
import type {Conversation} from '../conversation/hook'
import type {Schedule} from '../conversation/hook-schedule'
import {now} from '../conversation/timekeeper'
import type {Mocha, Pool} from './hook-types'

export function parallelRunner(mocha: Mocha, conversation: Conversation): Mocha['_runnerClass'] {
  const {bail, grep, jobs = Math.max(1, availableParallelism() - 1)} = mocha.options
  const files = mocha.files.map((file) => path.resolve(file))
  const schedule = conversation.list({files, bails: bail, filtersNames: Boolean(grep)}, jobs)
  mocha.files = schedule.arrange(files, (file) => file)

  return class extends mocha._runnerClass {
    override _createFileRunner(pool: Pool, options: unknown): (file: string) => Promise<void> {
      const runFile = super._createFileRunner(observed(pool, schedule), options)
      const waiting: (() => void)[] = []
      let free = jobs
      return async (file) => {
        if (free-- <= 0) await new Promise<void>((resolve) => waiting.push(resolve))
        try {
          if (!(bail && this.failures > 0) && schedule.tryStart(file)) await runFile(file)
        } finally {
          free++
          waiting.shift()?.()
        }
      }
    }
  }
}

/** A worker tells all of a file at once, when it is done. */
function observed(pool: Pool, schedule: Schedule): Pool {
  const run = pool.run.bind(pool)
  pool.run = async (file, options) => {
    const began = now()
    try {
      const result = await run(file, options)
      const passes = result.events.filter(({eventName}) => eventName === 'pass')
      const outcomes: Outcome[] = result.failureCount > 0 ? ['failed'] : passes.length > 0 ? ['passed'] : []
      const flaky = result.events.some(({eventName}) => eventName === 'retry') && result.failureCount === 0
      schedule.finish(file, outcomes, now() - began, flaky)
      return result
    } catch (error) {
      // Mocha ends its workers when it bails out, which is no fault of their files.
      if (!/terminated$/i.test(String(error))) schedule.finish(file, ['error'], now() - began)
      throw error
    }
  }
  return pool
}
