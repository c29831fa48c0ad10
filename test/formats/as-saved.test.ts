// Files as people save them give the clean file's result, or a message that names the cause.
import fc from 'fast-check'
import {describe, expect, test} from 'vitest'
import {SamplesError} from '../../src'
import {fromConfigFile} from '../../src/settings/sources'
import {junit, reader} from '../support/reading'
import {draws} from '../support/quick'

const jsonLines = (objects) => objects.map((object) => `${JSON.stringify(object)}\n`).join('')
const phases = (nodeid, outcome) =>
  ['setup', 'call', 'teardown'].map((when) => ({
    $report_type: 'TestReport',
    nodeid,
    when,
    outcome: when === 'call' ? outcome : 'passed',
  }))
const native = [
  {id: 'café', outcome: 'passed'},
  {id: 'bad', outcome: 'failed'},
]

/** In each, the first test passes and the second fails. */
const REPORTS = {
  json: JSON.stringify(native, undefined, 2),
  jsonl: jsonLines(native),
  junit: junit(
    '<testcase name="café"><system-out><![CDATA[</testcase> & <failure/>]]></system-out></testcase>\n<!-- <a> -->\n<testcase name="bad"><failure message="1 > 2">a & b</failure></testcase>',
  ),
  tap: 'TAP version 14\nok 1 - café\nnot ok 2 - bad\n1..2\n',
  go: jsonLines(
    [
      ['run', 'café'],
      ['pass', 'café'],
      ['run', 'bad'],
      ['fail', 'bad'],
    ].map(([Action, Test]) => ({Action, Package: 'p', Test})),
  ),
  'pytest-reportlog': jsonLines([...phases('café', 'passed'), ...phases('bad', 'failed')]),
  'pytest-json': JSON.stringify({
    exitcode: 1,
    summary: {},
    tests: native.map(({id, outcome}) => ({nodeid: id, outcome})),
  }),
  jest: JSON.stringify({
    testResults: [{name: 'a.js', assertionResults: native.map(({id, outcome}) => ({title: id, status: outcome}))}],
  }),
  mocha: JSON.stringify({stats: {}, passes: [{fullTitle: 'café'}], pending: [], failures: [{fullTitle: 'bad'}]}),
  ctrf: JSON.stringify({results: {tests: native.map(({id, outcome}) => ({name: id, status: outcome}))}}),
}

const utf16 = (text) => Buffer.from(text, 'utf16le')
const WAYS = {
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'from PowerShell': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'in UTF-16 with no mark': utf16,
  'in big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR alone': (text) => text.replaceAll('\n', '\r'),
  'with blank lines': (text) => `\n\n${text.replaceAll('\n', '\n\n')}`,
  "under npm's banner": (text) => `\n> shop@1.0.0 test\n> runner --json\n\n${text}`,
  'in colour': (text) => text.replace(/^.+$/gm, '\x1b[32m$&\x1b[0m'),
}

describe.each(Object.keys(WAYS))('%s', (way) => {
  test.each(Object.keys(REPORTS))('a %s report', async (format) => {
    const {report, warnings} = reader()
    const clean = await report(REPORTS[format], format)
    expect(clean).toMatchObject([{id: expect.stringContaining('café'), outcome: 'passed'}, {outcome: 'failed'}])
    expect(await report(WAYS[way](REPORTS[format]))).toEqual(clean)
    expect(warnings).toEqual([])
  })

  test.each([
    'a.py::café\na.py::b\n',
    '["a.py::café", {"ID": "a.py::b"}]',
    'a.py::café\na.py::b\n\n2 tests collected in 0.01s\n',
  ])('the list %j', async (list) => {
    expect(await reader().list(WAYS[way](list))).toMatchObject({
      tests: [{id: 'a.py::café'}, {id: 'a.py::b'}],
      complete: true,
    })
  })
})

test('a legacy encoding is read if it is declared, and refused by name where it would garble an id', async () => {
  const {report, list} = reader()
  const latin1 = (text) => Buffer.from(text, 'latin1')
  expect(await report(latin1(REPORTS.junit.replace('UTF-8', 'ISO-8859-1')))).toMatchObject([{id: 'café'}, {}])
  await expect(list(latin1('café\n'))).rejects.toThrow('is not UTF-8')
  expect(await report(latin1(junit('<testcase name="a"><system-out>café</system-out></testcase>')))).toHaveLength(1)
})

test.each([
  [
    {ID: 'a', Outcome: 'PASSED', duration_ms: '412'},
    {outcome: 'passed', durationMs: 412},
  ],
  [
    {id: 'a', outcome: ' Pass ', durationMs: '1,234.56'},
    {outcome: 'passed', durationMs: 1234.56},
  ],
  [
    {id: 7, outcome: 'ok', durationMs: '0,5'},
    {id: '7', outcome: 'passed', durationMs: 0.5},
  ],
  [
    {id: 'a', outcome: 'not ok', durationMs: '1.234,5'},
    {outcome: 'failed', durationMs: 1234.5},
  ],
  ...[
    '2026-12-21T02:14:09Z',
    '2026-12-21 02:14:09',
    '2026-12-21T03:14:09+0100',
    '2026/12/21 02:14:09 UTC',
    1797819249,
    '1797819249000',
  ].map((finishedAt) => [{id: 'a', outcome: 'ok', finishedAt}, {finishedAt: Date.UTC(2026, 11, 21, 2, 14, 9)}]),
])('%j is understood', async (written, meant) => {
  expect(await reader().report(JSON.stringify([written]))).toMatchObject([meant])
})

test.each([{durationMs: '1,234'}, {finishedAt: '01/02/2026'}])('%j is refused as ambiguous', async (fields) => {
  await expect(reader().report(JSON.stringify([{id: 'a', outcome: 'ok', ...fields}]))).rejects.toMatchObject({
    hint: expect.stringContaining('ambiguous'),
  })
})

test.each([
  ['0,5', 1234],
  ['0.5', 1_234_000],
  ['2', undefined],
])('beside a JUnit time of %s, "1,234" is %s ms', async (other, durationMs) => {
  const {report, warnings} = reader()
  const [first] = await report(junit(`<testcase name="a" time="1,234"/><testcase name="b" time="${other}"/>`))
  expect(first.durationMs).toBe(durationMs)
  expect(warnings).toHaveLength(durationMs ? 0 : 1)
})

test('the settings file is read in the same ways, and an unknown key is named', () => {
  const {box} = reader()
  const read = (content) => {
    box.write({'samples.config.json': content})
    return fromConfigFile(box.root)
  }
  expect(read(WAYS['from PowerShell']('{\n"Budget": "1H30M", "hash-files": "TRUE", "LIMIT": "5"}'))).toEqual({
    budget: 5_400_000,
    hashFiles: true,
    limit: 5,
  })
  expect(() => read('{"budgit": "5m"}')).toThrow(
    expect.objectContaining({message: expect.stringContaining('"budgit"'), hint: 'Did you mean "budget"?'}),
  )
  expect(() => read('{"budget": 90}')).toThrow(/"budget" in .* cannot be 90/)
  expect(() => read('{"budget": "5m", // Nightly.\n"limit"}')).toThrow('line 2')
})

test.each(Object.keys(REPORTS))(
  'a %s report that is cut off gives an error or a warning, and never makes a failure pass',
  async (format) => {
    const {report, warnings} = reader()
    const text = REPORTS[format]
    for (let length = 0; length < text.trimEnd().length; length++) {
      warnings.length = 0
      const read = await report(text.slice(0, length)).catch((error) => error)
      if (!Array.isArray(read)) expect(read).toBeInstanceOf(SamplesError)
      else {
        expect(read.filter(({id, outcome}) => id.includes('bad') && outcome === 'passed')).toEqual([])
        // A log that is cut between two of its lines is a whole, shorter log.
        if (!text.slice(0, length).trimEnd().endsWith('}')) expect(warnings, text.slice(0, length)).not.toEqual([])
      }
    }
  },
)

test('a garbled report or list gives a result or a clear error', async () => {
  const {report, list} = reader()
  const noise = fc.oneof(
    fc.string({maxLength: 3}),
    fc.constantFrom('<', '"', '&', '{', ']', '\0', '\n', 'null', '[]', '<![CDATA['),
  )
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.values(REPORTS)),
    fc.nat(),
    fc.nat(9),
    noise,
    async (text, place, lost, added) => {
      const at = (place * 7919) % text.length
      for (const read of [report, list]) {
        await read(text.slice(0, at) + added + text.slice(at + lost)).catch((error) =>
          expect(error).toBeInstanceOf(SamplesError),
        )
      }
    },
  )
  await fc.assert(property, {seed: 5, numRuns: draws(1500)})
})

test('XML reads the same wherever a chunk ends', async () => {
  const {report} = reader()
  const [head, tail] = REPORTS.junit.split('<testsuite>')
  for (let shift = 0; shift < tail.length; shift++) {
    const padding = ' '.repeat(5 * 65_536 - head.length - '<testsuite>'.length - shift)
    expect(await report(`${head}<testsuite>${padding}${tail}`)).toMatchObject([
      {id: 'café', outcome: 'passed'},
      {id: 'bad', outcome: 'failed'},
    ])
  }
})
