import {expect, test} from 'vitest'
import {names} from '../support/library'
import {Sandbox} from '../support/sandbox'

/** Takes ids as arguments after `--`, joined after `--tests=`, or in a file after `@`, and writes a report. */
const RUNNER = `const fs = require('fs')
const [first, ...rest] = process.argv.slice(2)
const ids = first === '--' ? rest : first[0] === '@' ? fs.readFileSync(first.slice(1), 'utf8').split('\\n').slice(0, -1) : first.slice(8).split(',')
fs.appendFileSync('sizes', process.argv.join(' ').length + '\\n')
if (ids.includes(process.env.KILL)) process.exit(70)
fs.appendFileSync(process.env.RAN_LOG, ids.join('\\n') + '\\n')
if (!process.env.SILENT) fs.writeFileSync('report.json', JSON.stringify(ids.map((id) => ({id, outcome: 'passed', durationMs: 1}))))`

function project(ids: string[]) {
  return new Sandbox({
    'run.cjs': RUNNER,
    'ids.txt': ids.join('\n'),
    'samples.config.json': '{"listCommand": "cat ids.txt", "reports": "report.json"}',
  })
}

test.each(['-- {ids}', '--tests={ids:,}', '@{ids-file}'])(
  'situation 10: with %s, no shell or flag parser reads an id',
  async (placeholder) => {
    const ids = ['a b', '$(touch hacked)', '`touch hacked`', '-rf', '*', "it's", '$& {ids}', 'é;ls']
    const box = project(ids)
    await box.run(`run -- node run.cjs ${placeholder}`)
    expect(box.takeLog()).toEqual(ids)
    expect(await box.json('inspect')).toMatchObject({tests: ids.length, neverRun: 0})
    expect(box.has('hacked')).toBe(false)
  },
)

test.each([
  [['node', 'run.cjs'], 'no placeholder'],
  [['sh', '-c', 'node run.cjs -- {ids}'], 'A shell would read the ids'],
  [['node', 'run.cjs', '{ids}'], 'would be read as a flag'],
  [['not-installed', '{ids-file}'], 'Cannot start'],
])('%j is refused', async (command, message) => {
  const box = project(['-rf'])
  expect(await box.attempt(['run', '--', ...command])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  })
  expect(box.takeLog()).toEqual([])
})

test('a report left by an earlier run is not counted', async () => {
  const box = project(['a'])
  await box.run('run -- node run.cjs -- {ids}')
  expect((await box.attempt('run -- node run.cjs -- {ids}', {env: {SILENT: '1'}})).stderr).toContain('wrote no report')
  expect(await box.json('inspect tests')).toMatchObject([{runs: 1}])
})

test('situation 3: the test that kills a batch is found by running its tests alone', async () => {
  const box = project(['a', 'b', 'c', 'd'])
  expect((await box.attempt('run -- node run.cjs -- {ids}', {env: {KILL: 'b'}})).code).toBe(70)
  expect(await box.outcomes()).toEqual({a: 'passed', b: 'error', c: 'passed', d: 'passed'})
})

test('a runner that always dies is given up on', async () => {
  const box = project(names(9))
  expect((await box.attempt('run -- false {ids}')).code).toBe(1)
  expect((await box.json('inspect')).neverRun).toBe(8)
})

test('a list command that fails or prints nothing runs nothing', async () => {
  const box = project([])
  expect((await box.attempt(['run', '--list-command', 'echo a; exit 7', '--', 'node', 'run.cjs', '{ids}'])).code).toBe(
    7,
  )
  expect(await box.attempt('run -- node run.cjs {ids}')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('printed no tests'),
  })
  expect(box.has('sizes')).toBe(false)
})

test.each(['-- {ids}', '@{ids-file}'])(
  'situation 16: 50,000 ids go as %s within the command line of Windows',
  async (placeholder) => {
    const ids = names(50_000)
    const box = project(ids)
    await box.run(`run --budget off -- node run.cjs ${placeholder}`)
    expect(box.takeLog()).toEqual(ids)
    expect(Math.max(...box.read('sizes').split('\n').map(Number))).toBeLessThan(32_000)
  },
)

test('progress between batches is plain lines in a log', async () => {
  const {stderr} = await project(names(3)).run('run --budget 30s -- node run.cjs -- {ids}')
  expect(stderr).toMatch(
    /^samples: \S+ of 30s spent, 0 done. Running t01.\nsamples: \S+ of 30s spent, 1 done. Running 2 tests.\n/,
  )
})
