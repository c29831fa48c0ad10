import {readdirSync, readFileSync} from 'node:fs'
import {expect, test} from 'vitest'
import {names, results} from '../support/library'
import {Sandbox, samples, until} from '../support/sandbox'

test('situation 1: plan, record and inspect go round twelve tests, the second lap like the first', async () => {
  const suite = names(12)
  const box = new Sandbox()
  const ran = []
  for (let run = 0; run < 9; run++) {
    const planned = await box.plan('--budget 3s', run % 2 === 0 ? suite : [])
    await box.record(results(planned))
    ran.push(...planned)
  }
  expect(ran).toEqual([...suite, ...suite, ...suite.slice(0, 3)])
  expect((await box.run('inspect')).stdout).toMatch(
    /12 tests, 9 runs[^]*Last day .* 100% +12 of 12[^]*Lap 3 .* 3 of 12/,
  )
  expect(readdirSync(box.path('.samples'))).toEqual(['samples.db'])
})

test('a bare plan says that it plans the known tests, and needs some', async () => {
  const box = new Sandbox()
  expect(await box.attempt('plan')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('none is known'),
  })
  expect(box.has('.samples')).toBe(false)
  await box.plan('', ['a', 'b'])
  for (const [args, input] of [
    ['plan', ''],
    ['plan', '[]'],
    ['plan --known', 'c'],
  ]) {
    expect(await box.run(args, {input})).toMatchObject({
      stdout: 'a\nb\n',
      stderr: expect.stringContaining('known tests'),
    })
  }
})

test('a list that is slow to arrive is waited for', async () => {
  const {child, done} = new Sandbox().start(samples('plan'), {}, true)
  setTimeout(() => child.stdin.end('late\n'), 1000)
  expect((await done).stdout).toBe('late\n')
})

test('--json prints the fields of the interface', async () => {
  const box = new Sandbox()
  const list = [{id: 'cart.py::empty'}, {id: 'b', file: 'b.js'}, 'c']
  expect(await box.json('plan --limit 1 --assume 2s', {input: JSON.stringify(list)})).toEqual({
    tests: [{id: 'cart.py::empty', file: 'cart.py', reason: 'new', estimateMs: 2000}],
    deferred: [
      {id: 'b', file: 'b.js', reason: 'new', estimateMs: 2000},
      {id: 'c', file: null, reason: 'new', estimateMs: 2000},
    ],
    estimateMs: 2000,
  })
  const input = JSON.stringify({
    results: [{id: 'b', outcome: 'passed', durationMs: 412, finishedAt: '2026-12-21T02:14:09Z'}],
  })
  expect(await box.json('record', {input})).toEqual({passed: 1, failed: 0, skipped: 0, unmatched: 0, duplicate: false})
  expect((await box.json('inspect tests')).slice(1)).toMatchObject([
    {id: 'b', lastOutcome: 'passed', lastSuccessAt: '2026-12-21T02:14:09.000Z', estimateMs: 412, runs: 1, failures: 0},
    {id: 'c', lastOutcome: null, lastSuccessAt: null, estimateMs: null, runs: 0, failures: 0},
  ])
  expect((await box.json('inspect events')).map(({type}) => type)).toEqual([
    'tests-discovered',
    'run-planned',
    'results-recorded',
  ])
})

test.each([
  ['cut-off JSON', '[{"id": "a", "outcome": "passed"},\n{"id": "b", "outc', /cut off at line 2, column 18/],
  ['cut-off JSON Lines', '{"id": "a", "outcome": "passed"}\n{"id": "b"', /cut off at line 2/],
  ['a missing comma', '[{"id": "a" "outcome": "passed"}]', /comma expected at line 1, column 13/],
  [
    'an unknown outcome',
    '[{"id": "a", "outcome": "passed"},\n{"id": "b", "outcome": "meh"}]',
    /Result 2 \(line 2 .*"meh"/,
  ],
  ['a missing id', '{"id": "a", "outcome": "passed"}\n\n{"outcome": "passed"}', /line 3 .* has no id/],
  ['a bad duration', '[{"id": "a", "outcome": "passed", "durationMs": "soon"}]', /Result 1 .*"soon"/],
  ['nothing', '', /is empty/],
])('%s exits 2 with the position, and records nothing', async (_, input, message) => {
  const box = new Sandbox()
  await box.plan('', ['a', 'b'])
  const before = readFileSync(box.db)
  for (const args of ['record', 'record --json']) {
    expect(await box.attempt(args, {input})).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    })
  }
  expect(readFileSync(box.db).equals(before)).toBe(true)
})

test.each([
  'plan --nope',
  'plan --budget 90',
  'plan --limit 0 --json',
  'plan --mode nostate --db x.db',
  'inspect nope',
  'run pytest',
  'plan missing.txt',
  'nope',
])('"samples %s" is bad usage', async (args) => {
  expect(await new Sandbox().attempt(args, {input: 'a'})).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/error.*\n.*hint/),
  })
})

test('situation 10: awkward ids survive -0, and one with a newline is never printed as two', async () => {
  const suite = [
    'a b',
    '# no comment',
    'f.py::t[x\\y]',
    '$(touch hacked)',
    '-rf',
    'é',
    "'; DROP TABLE events; --",
    '__proto__',
    'two\nlines',
  ]
  const box = new Sandbox()
  const {stdout} = await box.run('plan -0', {input: suite.join('\0')})
  expect(stdout).toBe(`${suite.join('\0')}\0`)
  await box.record(results(suite))
  expect(Object.entries(await box.outcomes())).toEqual(suite.map((id) => [id, 'passed']))
  expect(await box.attempt('plan')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('Use -0 or --json'),
  })
  expect(await box.json(['reset', '--', '-rf', 'f.py::t[x\\y]'])).toEqual({reset: ['f.py::t[x\\y]', '-rf']})
})

test('an id in brackets is a line, not JSON', async () => {
  const list = ['[chromium] › a.spec.ts › opens', '[1] second']
  expect(await new Sandbox().plan('', list)).toEqual(list)
})

test('situation 22: runs that start on a new path at once all succeed', async () => {
  const box = new Sandbox()
  const suite = names(6)
  await Promise.all(suite.map((id) => box.record(results([id]), '--db new/folder/state.db')))
  expect(Object.keys(await box.outcomes('--db new/folder/state.db')).sort()).toEqual(suite)
})

test('--stream commits each result as it comes, and a second delivery of the run adds nothing', async () => {
  const box = new Sandbox()
  await box.plan('', ['f.js', 'b'])
  const lines = [
    {id: 'f.js::one', outcome: 'failed', durationMs: 10},
    {id: 'f.js::two', outcome: 'passed', durationMs: 20},
    {id: 'b', outcome: 'passed'},
  ].map((result) => `${JSON.stringify(result)}\n`)
  const {child, done} = box.start(samples('record --stream --run-id 7'), {}, true)
  child.stdin.write(lines[0])
  await until(async () => (await box.outcomes())['f.js'] === 'failed')
  child.stdin.end(lines[1] + lines[2])
  expect((await done).code).toBe(0)
  expect(await box.json('record --stream --run-id 7', {input: lines.join('')})).toMatchObject({duplicate: true})
  expect(await box.json('inspect tests')).toMatchObject([
    {lastOutcome: 'failed', estimateMs: 30, runs: 1, failures: 1},
    {lastOutcome: 'passed', runs: 1},
  ])
})

test('--stream keeps what came before a bad line', async () => {
  const box = new Sandbox()
  expect((await box.attempt('record --stream', {input: '{"id": "a", "outcome": "passed"}\n{"id": "b"}\n'})).code).toBe(
    2,
  )
  expect(await box.outcomes()).toEqual({a: 'passed'})
})

test('flags beat variables, which beat the settings file, which marks the root', async () => {
  const box = new Sandbox({'samples.config.json': '{"limit": 3, "db": "state/s.db", "noPrune": true}', 'sub/.keep': ''})
  const planned = async (args, env = {}) =>
    (await box.json(`plan ${args}`, {input: names(5).join('\n'), env, cwd: 'sub'})).tests.length
  expect(await planned('')).toBe(3)
  expect(await planned('', {SAMPLES_LIMIT: '2'})).toBe(2)
  expect(await planned('--limit 1', {SAMPLES_LIMIT: '2'})).toBe(1)
  expect(await planned('--soft-timeout 2s')).toBe(2)
  expect(box.has('state/s.db')).toBe(true)
  await box.plan('', ['t01'])
  expect((await box.json('inspect')).tests).toBe(5)
  await box.plan('--prune', ['t01'])
  expect((await box.json('inspect')).tests).toBe(1)
})

test('prune and reset name what they forget, and a dry run changes nothing', async () => {
  const box = new Sandbox()
  await box.record(results(['a', 'b', 'c']))
  await box.plan('', ['a', 'b'])
  const before = readFileSync(box.db)
  expect((await box.run('prune --dry-run')).stdout).toBe('c\n')
  expect((await box.run('prune --dry-run', {input: 'a'})).stdout).toBe('b\nc\n')
  expect((await box.run('prune --older-than 1d')).stdout).toBe('')
  expect((await box.run('reset --dry-run b')).stdout).toBe('b\n')
  await box.plan('--dry-run', ['z'])
  expect(readFileSync(box.db).equals(before)).toBe(true)
  await box.run('prune')
  await box.run('reset b')
  expect(await box.json('inspect')).toMatchObject({tests: 2, retired: 0})
  expect(await box.plan()).toEqual(['b', 'a'])
})

test('--log-sql prints statements to stderr', async () => {
  expect(await new Sandbox().run('plan --log-sql', {input: 'a'})).toMatchObject({
    stdout: 'a\n',
    stderr: expect.stringContaining('INTO events'),
  })
})

test('mode nostate shuffles, stores nothing, and warns of a seed', async () => {
  const box = new Sandbox()
  const suite = names(30)
  const [first, second] = [await box.plan('--mode nostate', suite), await box.plan('--mode nostate', suite)]
  expect(first).not.toEqual(second)
  expect(first.toSorted()).toEqual(suite)
  const seeded = await box.run('plan --mode nostate --seed x', {input: suite.join('\n')})
  const silenced = await box.run('plan --mode nostate --seed x --nostate-seeded', {
    input: suite.toReversed().join('\n'),
  })
  expect(silenced.stdout).toBe(seeded.stdout)
  expect(seeded.stderr).toContain('every run picks the same')
  expect(silenced.stderr).not.toContain('every run picks the same')
  expect(readdirSync(box.root)).toEqual([])
})
