// A database of each released format must open, whole. The files in formats/ are never written again.
import {readdirSync, readFileSync} from 'node:fs'
import {expect, test} from 'vitest'
import {EVENT_TYPES} from '../../src/log/events'
import {LOG_FORMAT} from '../../src/log/schema'
import {library, results} from '../support/library'
import {Sandbox} from '../support/sandbox'
import {sql} from '../support/sqlite'

const FOLDER = `${import.meta.dirname}/formats`
const FORMATS = Array.from({length: LOG_FORMAT}, (_, index) => index + 1)

function released(format: number) {
  const box = new Sandbox({'.samples/samples.db': readFileSync(`${FOLDER}/${format}.db`)})
  return {box, expected: JSON.parse(readFileSync(`${FOLDER}/${format}.json`, 'utf8'))}
}

test('the latest format has a database with every type of event', async () => {
  expect(readdirSync(FOLDER)).toContain(`${LOG_FORMAT}.db`)
  const events = await released(LOG_FORMAT).box.json('inspect events')
  expect(new Set(events.map(({type}) => type))).toEqual(new Set(EVENT_TYPES))
})

test.each(
  FORMATS.flatMap((format) => [
    [format, 'its stored views'],
    [format, 'its log alone'],
  ]),
)('format %d gives, from %s, the state that it gave when it was written', async (format, source) => {
  const {box, expected} = released(format)
  if (source === 'its log alone') sql(box.db, 'DROP TABLE projection')
  else await box.run('inspect verify')
  const samples = library({db: box.db, root: box.root})
  const now = Date.parse(expected.now)
  expect(samples.tests({now})).toMatchObject(expected.tests)
  expect(samples.summary({now})).toMatchObject(expected.summary)
  expect(samples.plan({now, limit: 4})).toMatchObject(expected.plan)
  expect(samples.record(expected.delivered, {runId: expected.runId}).duplicate).toBe(true)
  if (source === 'its stored views') expect(samples.warnings.filter((text) => text.includes('views'))).toEqual([])

  samples.record(results([expected.tests[0].id]), {now})
  expect(samples.tests()[0].runs).toBe(expected.tests[0].runs + 1)
  await box.run('inspect verify')
})

test('format 2 keeps its footprints, and the changes that are due', () => {
  const {box, expected} = released(2)
  box.write(expected.files)
  sql(box.db, 'DROP TABLE projection')
  expect(library({db: box.db, root: box.root}).plan({affected: true}).affected).toEqual(expected.affected)
})
