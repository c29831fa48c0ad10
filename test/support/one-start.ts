// What every runner owes a run that the budget ends part-way: one start, and reports of all that ran and nothing else.
import {expect, test} from 'vitest'
import {isMatrix} from './quick'
import type {Sandbox} from './sandbox'

export const SLOW = Array.from({length: 14}, (_, index) => `t${String(index + 1).padStart(2, '0')}`)
export const WAIT_MS = 400

/** For each name, a test file that notes it in ran.log and waits, and a module of src/ that it alone calls. */
export function slowJavascript(header = '') {
  return Object.fromEntries(
    SLOW.flatMap((name) => [
      [`src/${name}.js`, `module.exports = function ${name}() {\n  return '${name}'\n}\n`],
      [
        `test/${name}.test.js`,
        `${header}\nit('${name}', () => {
          require('node:fs').appendFileSync(process.env.RAN_LOG, require('../src/${name}.js')() + '\\n')
          return new Promise((resolve) => setTimeout(resolve, ${WAIT_MS}))
        })`,
      ],
    ]),
  )
}

/** A statement that notes a word in ran.log. */
export const note = (word: string) => `require('node:fs').appendFileSync(process.env.RAN_LOG, '${word}\\n')`

/** The names of the tests that a JUnit report shows as passed or failed. */
export function inJunit(xml: string) {
  const cases = xml.split('<testcase ').slice(1)
  return cases.filter((text) => !text.includes('<skipped')).map((text) => /\bname="[^"]*?(t\d\d)/.exec(text)[1])
}

/** The names of the functions that an lcov file shows as called. */
export function inLcov(lcov: string) {
  return [...new Set([...lcov.matchAll(/^FNDA:[1-9]\d*,(t\d\d)$/gm)].map(([, name]) => name))]
}

interface Suite {
  /** A project with a test for each of `SLOW`. */
  create(context): Sandbox | Promise<Sandbox>
  command(workers: number): string
  /** The other words that each run notes in ran.log, once each. */
  once: string[]
  /** Those words may come more than once while durations are unknown. */
  repeatsWhileUnknown?: boolean
  /** The budget, and each test, take this many times as long. */
  scale?: number
  /** For each of the runner's own reports, the names that it shows as run. */
  reports(box: Sandbox): string[][]
}

export function testOneStart({create, command, once, repeatsWhileUnknown, scale = 1, reports}: Suite) {
  test.for(isMatrix ? [1, 2] : [2])(
    'a run that the budget ends leaves whole reports, with %i workers',
    async (workers, context) => {
      const box = await create(context)
      for (const durations of ['unknown', 'known']) {
        const report = await box.json(`run --budget ${2400 * scale}ms -- ${command(workers)}`)
        const log = box.takeLog()
        const ran = log.filter((word) => SLOW.includes(word)).sort()
        const others = log.filter((word) => !SLOW.includes(word)).sort()
        expect(repeatsWhileUnknown && durations === 'unknown' ? [...new Set(others)] : others, durations).toEqual(
          once.toSorted(),
        )
        expect(report).toMatchObject({passed: ran.length, skipped: 0, deferred: SLOW.length - ran.length})
        expect(report.deferred).toBeGreaterThan(0)
        for (const names of reports(box)) expect(names.toSorted(), durations).toEqual(ran)
        const listed = Object.keys(await box.outcomes())
        await box.record(listed.map((id) => ({id, outcome: 'passed', durationMs: WAIT_MS * scale})))
      }
    },
  )
}
