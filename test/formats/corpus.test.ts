// Public reports of real runners, against counts that were made without this project.
import {readFileSync} from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import {expect, test} from 'vitest'
import {SamplesError} from '../../src'
import {readReports} from '../../src/formats/reports'
import {library} from '../support/library'
import {Sandbox} from '../support/sandbox'
import {shared} from '../support/shared'
import {draws} from '../support/quick'

/** Where docs/formats.md reads a report otherwise than the counts do: [failing, passing, skipped]. */
const DOCUMENTED = {
  // A file or package that fails as a whole is charged with it.
  'junit/ant-suite-level-error.xml': [1, 0, 0],
  'jest/vitest-import-error.json': [1, 0, 0],
  'go/subtests-multi-package.jsonl': [13, 42, 5],
  'go/build-failed.jsonl': [1, 0, 0],
  'go/package-failure.jsonl': [1, 1, 0],
  'go/plain-text-build-failure.jsonl': [1, 1, 0],
  // Tries that are not marked as retries are results like any other.
  'junit/gradle-retry-repeated.xml': [2, 1, 0],
  'go/flaky-rerun.jsonl': [6, 6, 0],
  // Tests that the run never got to have no result.
  'playwright/global-error.json': [0, 0, 0],
  'playwright/other-errors.json': [0, 0, 0],
}

function corpus(context) {
  const folder = shared('reports', context)
  const rows = readFileSync(path.join(folder, 'expected.tsv'), 'utf8').trim().split('\n').slice(1)
  return rows.map((row) => {
    const [name, , , failing, passing, skipped, repeats, note] = row.split('\t')
    return {
      name,
      file: path.join(folder, name),
      counts: [failing, passing, skipped].map(Number),
      repeats: repeats === 'yes',
      note,
    }
  })
}

test('every report agrees with its expected counts', async (context) => {
  const {root} = new Sandbox()
  for (const {name, file, counts, repeats, note} of corpus(context)) {
    const warnings = []
    const results = await readReports([file], {root, warn: (message) => warnings.push(message)})
    const having = (...outcomes) => results.filter(({outcome}) => outcomes.includes(outcome)).length
    if (DOCUMENTED[name]) expect(note, name).toMatch(/^"?ambiguous/)
    expect
      .soft([having('failed', 'error'), having('passed', 'xpassed'), having('skipped', 'xfailed')], name)
      .toEqual(DOCUMENTED[name] ?? counts)
    if (!repeats) expect.soft(new Set(results.map(({id}) => id)).size, name).toBe(results.length)
    if (note.includes('run FAILED')) expect.soft(warnings, name).not.toEqual([])
    else if (!/ambiguous|timeout|Bail|load errors/.test(note)) expect.soft(warnings, name).toEqual([])
    expect.soft(library({root}).record(results).failed > 0, name).toBe(having('failed', 'error') > 0)
  }
})

test('a public report that is cut off or garbled gives results or a clear error', async (context) => {
  const box = new Sandbox()
  const reports = corpus(context)
    .map(({file}) => readFileSync(file))
    .filter(({length}) => length < 30_000)
  const property = fc.asyncProperty(
    fc.nat(reports.length - 1),
    fc.nat(),
    fc.nat(40),
    fc.option(fc.uint8Array({maxLength: 3})),
    async (index, place, lost, noise) => {
      const bytes = reports[index]
      const at = (place * 7919) % bytes.length
      box.write({
        report: Buffer.concat(
          noise ? [bytes.subarray(0, at), noise, bytes.subarray(at + lost)] : [bytes.subarray(0, at)],
        ),
      })
      const read = await readReports([box.path('report')], {root: box.root, warn: () => {}}).catch((error) => error)
      if (!Array.isArray(read)) expect(read).toBeInstanceOf(SamplesError)
      else expect(read.filter(({id}) => id.trim() === '')).toEqual([])
    },
  )
  await fc.assert(property, {seed: 5, numRuns: draws(1500)})
})
