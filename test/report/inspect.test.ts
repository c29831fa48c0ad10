import {readdirSync, readFileSync} from 'node:fs'
import stringWidth from 'string-width'
import {describe, expect, test} from 'vitest'
import {ids, library, names, results} from '../support/library'
import {lines, Sandbox, samples} from '../support/sandbox'
import {longTest} from '../support/quick'

const DAY = 86_400_000
const SUITE = names(12).map((name, index) => `f${Math.floor(index / 3)}.py::${name}`)

/** Three nights of three tests, 20, 5 and half a day ago. The last test that ran failed. */
function afterThreeNights() {
  const box = new Sandbox({'f0.py': '1'})
  const state = library({root: box.root, db: box.db})
  for (const days of [20, 5, 0.5]) {
    const outcome = (id) =>
      id === SUITE[8] ? {outcome: 'failed'} : id === SUITE[1] ? {durationMs: 900, flaky: true} : {}
    state.night({tests: SUITE, budget: 3000, hashFiles: true, now: Date.now() - days * DAY}, outcome)
  }
  return {box, state}
}

test('the summary says whether the suite is covered', async () => {
  const {box} = afterThreeNights()
  expect(await box.json('inspect')).toMatchObject({
    coverage: {day: 3, week: 6, month: 9},
    neverRun: 3,
    failing: [SUITE[8]],
    flaky: [SUITE[1]],
    lap: {number: 1, done: 9, total: 12},
    forecast: {budgetMs: 3000, runsPerLap: 6, runsPerWeek: 1},
  })
  expect((await box.run('inspect')).stdout).toMatch(
    /Last week .* 50% +6 of 12[^]*Longest wait +20d[^]*A lap takes +6 runs of 3s[^]*needs a budget of 11.9s, at 1 run a week/,
  )
  expect((await box.json('inspect --budget 7s')).forecast.runsPerLap).toBe(2)
})

describe('inspect test', () => {
  test('says why a test did not run, and when it will', async () => {
    const {box, state} = afterThreeNights()
    const {lastRun, next} = await box.json(`inspect test ${SUITE[4]}`)
    expect(lastRun).toContain('Run 3 did not get to it')
    expect(next).toMatchObject({place: 9, of: 12, reason: 'waiting', dueInRuns: 4})
    const nights = [1, 2, 3, 4].map(() =>
      state.night({budget: 3000}, (id) => (id === SUITE[8] ? {outcome: 'failed'} : {})),
    )
    expect(nights.findIndex((ran) => ran.includes(SUITE[4])) + 1).toBe(4)
  })

  test('shows its history and the changes to its files', async () => {
    const {box, state} = afterThreeNights()
    box.write({'f0.py': '2', 'conftest.py': ''})
    state.plan({hashFiles: true})
    expect(await box.json(`inspect test ./${SUITE[1]}`)).toMatchObject({
      history: [{run: 1, outcome: 'passed', durationMs: 900, flaky: true}],
      fileChanges: [{file: 'f0.py'}, {file: 'conftest.py'}],
      next: {reason: 'changed'},
    })
    expect((await box.run(`inspect test ${SUITE[1]}`)).stdout).toMatch(/f0.py changed[^]*passed on a retry +900ms/)
  })

  test('suggests ids for a near miss, and explains a retired test', async () => {
    const {box, state} = afterThreeNights()
    expect(await box.attempt('inspect test t07')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(`Did you mean "${SUITE[6]}"`),
    })
    state.plan({tests: SUITE.slice(1)})
    expect(await box.json(`inspect test ${SUITE[0]}`)).toMatchObject({status: 'retired', next: null})
  })
})

test('tests, files, runs and events can be narrowed and sorted', async () => {
  const {box} = afterThreeNights()
  const tests = async (flags) => ids(await box.json(`inspect tests ${flags}`))
  expect(await tests('--only failing')).toEqual([SUITE[8]])
  expect(await tests('--only flaky')).toEqual([SUITE[1]])
  expect(await tests('--only stale --match f0.py --sort slow')).toEqual([SUITE[0], SUITE[2], SUITE[1]])
  expect(await tests('--sort failing --top 1')).toEqual([SUITE[8]])
  expect(await box.json('inspect files --top 1')).toMatchObject([
    {file: 'f0.py', tests: 3, estimateMs: 2900, digest: expect.stringMatching(/^xxh32:/)},
  ])
  expect(await box.json('inspect runs --since 1d')).toMatchObject([
    {number: 3, planned: 3, ran: 3, failed: 1, estimateMs: 3000, spentMs: 3000},
  ])
  expect(await box.json('inspect events --type run-planned --top 2')).toMatchObject([
    {type: 'run-planned'},
    {type: 'run-planned'},
  ])
  expect((await box.attempt('inspect runs --only flaky')).code).toBe(2)
})

test('--as-of shows an earlier state by time, age or event, and writes nothing', async () => {
  const {box, state} = afterThreeNights()
  const before = readFileSync(box.db)
  const [, second] = await box.json('inspect events --type results-recorded')
  for (const asOf of ['4.5d', second.time, second.id.slice(0, 10)]) {
    expect(await box.json(`inspect --as-of ${asOf}`)).toMatchObject({
      runs: 2,
      failing: [],
      coverage: {day: 3, month: 6},
    })
  }
  expect(await box.json('inspect runs --as-of 10d')).toHaveLength(1)
  expect(readFileSync(box.db).equals(before)).toBe(true)
  state.compact({keep: DAY})
  expect(await box.attempt('inspect --as-of 10d')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('compacted'),
  })
})

test('--max-age exits 1 and names the tests that have waited longer', async () => {
  const {box} = afterThreeNights()
  await box.run('inspect --max-age 21d')
  expect(await box.attempt('inspect --max-age 7d')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/6 tests waited longer than 7d[^]*f3.py::t12/),
  })
  expect(await box.attempt('inspect --max-age 7d --json')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(SUITE[0]),
  })
})

test('with no database, inspect says how to start, creates nothing, and vouches for no age', async () => {
  const box = new Sandbox()
  for (const view of ['summary --html page.html', 'tests', 'events'])
    expect((await box.run(`inspect ${view}`)).stderr).toContain('samples run')
  expect((await box.attempt('inspect --max-age 7d')).code).toBe(1)
  expect(readdirSync(box.root)).toEqual([])
})

describe('output', () => {
  /** Runs `samples` in a terminal of the given width. */
  async function inTerminal(box: Sandbox, args: string, columns: number, env = {}) {
    const script = 'import pty, sys; pty.spawn(sys.argv[1:])'
    const command = [
      'python',
      '-c',
      script,
      'sh',
      '-c',
      `stty cols ${columns} rows 50; exec "$@"`,
      'sh',
      ...samples(args),
    ]
    return (await box.exec(command, {env: {TERM: 'xterm', ...env}})).stdout
  }

  test.each([40, 80])('fits a terminal of %d columns', async (columns) => {
    const box = new Sandbox()
    await box.record(results([`tests/${'very_'.repeat(30)}long.py::test_end`, '日本語のテスト'.repeat(12)], 'failed'))
    for (const view of ['summary', 'tests', 'files', 'runs', 'events']) {
      expect(
        Math.max(...lines(await inTerminal(box, `inspect ${view}`, columns)).map((line) => stringWidth(line))),
        view,
      ).toBeLessThanOrEqual(columns)
    }
    expect(await inTerminal(box, 'inspect tests', columns)).toMatch(/tests\/?.*….*test_end +failed/)
  })

  test('has colour in a terminal, unless NO_COLOR is set, and none in a pipe', async () => {
    const {box} = afterThreeNights()
    expect(await inTerminal(box, 'inspect', 80, {NO_COLOR: ''})).toContain('\x1b[31m')
    expect(await inTerminal(box, 'inspect', 80)).not.toContain('\x1b')
    expect((await box.run('inspect', {env: {NO_COLOR: ''}})).stdout).not.toContain('\x1b')
  })

  longTest('ends quietly under head, and a long rebuild shows progress in a terminal', async () => {
    const box = new Sandbox()
    const state = library({db: box.db})
    for (let night = 0; night < 40; night++) state.record(results(names(20_000)))
    expect(
      await box.exec(['bash', '-o', 'pipefail', '-c', '"$@" | head -1', 'sh', ...samples('inspect tests')]),
    ).toMatchObject({code: 0, stderr: ''})
    expect(await inTerminal(box, 'inspect verify', 80)).toMatch(/Replaying the log .* \d+%/)
  })
})
