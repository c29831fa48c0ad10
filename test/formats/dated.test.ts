// A report's own times date its results.
import {expect, test} from 'vitest'
import {readReports} from '../../src/formats/reports'
import {library} from '../support/library'
import {Sandbox} from '../support/sandbox'

const AT = '2026-01-05T02:00:00.000Z'
const MS = Date.parse(AT)
const junit = (timestamp: string, cases = '<testcase name="a"/>') =>
  `<testsuite timestamp="${timestamp}">${cases}</testsuite>`

function read(text: string) {
  const box = new Sandbox({report: text})
  return readReports([box.path('report')], {root: box.root, warn: () => {}})
}

test.each([
  junit('2026-01-05T02:00:00Z'),
  junit('2026-01-05T02:00:00'),
  junit('2026-01-05T03:00:00.000000+01:00'),
  junit(AT, '<error/>').replace('<testsuite ', '<testsuite name="a" '),
  `{"Time": "2026-01-05T02:00:00.000000001Z", "Action": "pass", "Package": "p", "Test": "TestA"}`,
  `{"$report_type": "TestReport", "nodeid": "a", "when": "teardown", "outcome": "failed", "stop": ${MS / 1000}}`,
  ...[
    {startTime: MS, testResults: [{name: 'a.js', status: 'failed', assertionResults: []}]},
    {testResults: [{name: 'a.js', endTime: MS, assertionResults: [{title: 'a', status: 'passed'}]}]},
    {stats: {end: AT}, passes: [{fullTitle: 'a'}], pending: [], failures: []},
    {results: {summary: {stop: MS}, tests: [{name: 'a', status: 'passed'}]}},
    {created: MS / 1000, exitcode: 0, summary: {}, tests: [{nodeid: 'a', outcome: 'passed'}]},
  ].map((report) => JSON.stringify(report)),
])('%s is dated', async (report) => {
  expect(await read(report)).toMatchObject([{finishedAt: MS}])
})

test('a report that is recorded twice is one success, on its day, with a warning of its age', async () => {
  const box = new Sandbox({'old.xml': junit(AT), 'new.json': '[{"id": "b", "outcome": "passed"}]'})
  expect((await box.run('record old.xml')).stderr).toContain('more than a day ago')
  const events = await box.json('inspect events')
  expect(await box.json('record old.xml')).toMatchObject({duplicate: true})
  expect(await box.json('inspect events')).toEqual(events)
  await box.run('record old.xml new.json')
  expect(await box.json('inspect tests')).toMatchObject([{runs: 1, lastSuccessAt: AT}, {runs: 1}])
})

test('an older success does not hide a failure, an older failure counts, and a time ahead counts as now', () => {
  const samples = library()
  const record = (outcome, finishedAt) => samples.record([{id: 'a', outcome, finishedAt}], {now: MS})
  record('failed', MS + 9e6)
  expect(samples.row('a').lastRunAt).toBe(AT)
  expect(record('passed', MS - 9e6).duplicate).toBe(true)
  record('passed', MS)
  expect(record('failed', MS + 9e6).duplicate).toBe(true)
  record('failed', MS - 9e6)
  expect(samples.row('a')).toMatchObject({lastOutcome: 'failed', runs: 3})
  expect(samples.warnings).toEqual([expect.stringContaining('left out'), expect.stringContaining('still takes')])
})

test("Surefire's case with no name is a failure of its class", async () => {
  const box = new Sandbox({
    'a.xml': '<testsuite><testcase name="" classname="shop.CartTest"><failure/></testcase></testsuite>',
  })
  await box.plan('', ['shop.CartTest', 'shop.TaxTest'])
  await box.run('record a.xml')
  expect(await box.outcomes()).toEqual({'shop.CartTest': 'failed', 'shop.TaxTest': null})
})

test.each([
  ['run TestA', 'run TestA/b', 'pause TestA/b', 'cont TestA/b', 'pass TestA/b 1', 'pass TestA 0']
    .map((line) => line.split(' '))
    .map(([Action, Test, Elapsed]) => JSON.stringify({Action, Package: 'p', Test, Elapsed}))
    .join('\n'),
  '<testsuite><testcase classname="p" name="TestA/b" time="1"/><testcase classname="p" name="TestA" time="0"/></testsuite>',
])('a Go test takes as long as its parallel subtest in %s', async (report) => {
  expect((await read(report)).map(({durationMs}) => durationMs)).toEqual([undefined, 1000])
})
