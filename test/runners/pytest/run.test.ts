import {expect, test} from 'vitest'
import {names} from '../../support/library'
import {pytestModule, pytestProject} from '../../support/pytest'
import {PROJECT} from '../../support/sandbox'

const twoFiles = () =>
  pytestProject({
    'tests/test_a.py': pytestModule(['test_a1', 'test_a2']),
    'tests/test_b.py': pytestModule(['test_b1', 'test_b2']),
  })
const ALL = [
  'tests/test_a.py::test_a1',
  'tests/test_a.py::test_a2',
  'tests/test_b.py::test_b1',
  'tests/test_b.py::test_b2',
]

test('nine short runs go round twelve tests in order, lap after lap', async () => {
  const suite = names(12, 'test_')
  const box = pytestProject({'test_slow.py': pytestModule(suite, 'time.sleep(0.2)')})
  const ran = []
  for (let run = 1; run <= 9; run++) {
    const {stderr} = await box.run('run --budget 0.5s -- pytest')
    const now = box.takeLog()
    // Three start within 0.5 s, unless the machine is busy.
    expect([2, 3]).toContain(now.length)
    expect(stderr).toContain(`${now.length} passed, 0 failed; ${12 - now.length} deferred`)
    expect(stderr).toMatch(new RegExp(`Lap \\d: \\d+ of 12 tests.*State: ${run} runs?,`))
    ran.push(...now)
  }
  expect(ran).toEqual([...suite, ...suite, ...suite].slice(0, ran.length))
})

test.each(['python -m pytest', 'uv run --no-project --offline pytest'])('works through %s', async (command) => {
  const box = twoFiles()
  await box.run(`run --limit 3 -- ${command}`, {env: {VIRTUAL_ENV: `${PROJECT}/.venv`}})
  expect(box.takeLog()).toEqual(['test_a1', 'test_a2', 'test_b1'])
})

test('passes on the exit code, names the failure, and runs it first next time', async () => {
  const box = pytestProject({'test_a.py': pytestModule(names(5, 'test_'), 'pass', {test_02: 'assert False'})})
  const first = await box.attempt('run --limit 3 -- pytest')
  expect(first.code).toBe(1)
  expect(first.stderr).toContain('Failed: test_a.py::test_02')
  box.takeLog()
  const second = await box.attempt('run --limit 3 --json -- pytest')
  expect(box.takeLog()).toEqual(['test_02', 'test_04', 'test_05'])
  expect(JSON.parse(second.stdout)).toMatchObject({passed: 2, failed: ['test_a.py::test_02'], deferred: 2, exitCode: 1})
})

test('pytest collects once, and its tests see no trace of the plugin', async () => {
  const box = pytestProject({
    'test_a.py': `import os
open(os.environ["RAN_LOG"], "a").write("imported\\n")
def test_environment():
    assert os.environ["PYTHONPATH"] == "mine"
    assert not {"PYTEST_PLUGINS", "SAMPLES_PYTEST_ADDRESS"} & set(os.environ)`,
  })
  await box.run('run -- pytest', {env: {PYTHONPATH: 'mine'}})
  expect(box.takeLog()).toEqual(['imported', 'test_environment'])
})

test('repeated words after -- keep their order', async () => {
  const box = twoFiles()
  await box.run(['run', '--', 'pytest', '--deselect', ALL[0], '-q', '--deselect', ALL[2], '-q'])
  expect(box.takeLog()).toEqual(['test_a2', 'test_b2'])
})

test('a dry run prints the plan, runs nothing and creates nothing', async () => {
  const box = twoFiles()
  expect((await box.run('run --dry-run --limit 1 -- pytest')).stdout).toBe(`${ALL[0]}\n`)
  expect(box.takeLog()).toEqual([])
  expect(box.has('.samples')).toBe(false)
})

test('a usage error of pytest is passed on', async () => {
  const {code, stderr} = await twoFiles().attempt('run -- pytest --no-such-flag')
  expect(code).toBe(4)
  expect(stderr).toContain('nothing was recorded')
})

test('a refused database stops the run before any test', async () => {
  const box = twoFiles()
  box.write({'notes.txt': 'These are my notes, not a database.'})
  expect((await box.attempt('run --db notes.txt -- pytest')).code).toBe(3)
  expect(box.takeLog()).toEqual([])
})

test.each(['-k a1', '-m slow', 'tests/test_a.py', ALL[0], '--ignore tests/test_b.py', `--deselect ${ALL[1]}`])(
  'situation 4: a run narrowed by %s retires nothing',
  async (narrowing) => {
    const box = twoFiles()
    await box.run('run -- pytest')
    await box.attempt(`run -- pytest ${narrowing}`)
    expect(await box.outcomes()).toEqual(Object.fromEntries(ALL.map((id) => [id, 'passed'])))
  },
)

test.each(['import not_there', 'import pytest; pytest.importorskip("not_there")'])(
  'situation 4: a file that stops at "%s" keeps its tests',
  async (line) => {
    const box = twoFiles()
    await box.run('run -- pytest')
    box.write({'tests/test_b.py': line})
    await box.attempt('run -- pytest')
    expect(Object.keys(await box.outcomes())).toEqual(ALL)
  },
)

test('a narrowed run retires the tests that are gone from a file it read whole, or whose file is gone', async () => {
  const box = twoFiles()
  await box.run('run -- pytest')
  box.write({'tests/test_a.py': pytestModule(['test_a1'])})
  box.remove('tests/test_b.py')
  await box.run('run -- pytest tests/test_a.py -k a1')
  expect(Object.keys(await box.outcomes())).toEqual([ALL[0]])
})

test('situation 5: a comment above a test leaves it the same test', async () => {
  const box = twoFiles()
  await box.run('run --limit 2 -- pytest')
  box.write({'tests/test_a.py': `# A comment.\n\n${box.read('tests/test_a.py')}`})
  box.takeLog()
  await box.run('run --limit 2 -- pytest')
  expect(box.takeLog()).toEqual(['test_b1', 'test_b2'])
  expect(await box.json('inspect')).toMatchObject({tests: 4, retired: 0, neverRun: 0})
})

test('situation 7: a failing test that is renamed is in no later plan', async () => {
  const box = pytestProject({'test_a.py': pytestModule(['test_old', 'test_other'], 'pass', {test_old: 'assert False'})})
  await box.attempt('run -- pytest')
  box.write({'test_a.py': pytestModule(['test_renamed', 'test_other'])})
  await box.run('run -- pytest')
  expect((await box.plan()).sort()).toEqual(['test_a.py::test_other', 'test_a.py::test_renamed'])
})

test('situation 9: a start from a subfolder gives the same ids, in the same database', async () => {
  const box = twoFiles()
  await box.run('run --limit 2 -- pytest', {cwd: 'tests'})
  await box.run('run --limit 2 -- pytest')
  expect(await box.outcomes()).toEqual(Object.fromEntries(ALL.map((id) => [id, 'passed'])))
})

test('situation 10: awkward ids are matched exactly', async () => {
  const params = ['a b', '#1', 'x::y', '[z]', '$(touch hacked)', '-rf', 'é', 'x\\y', 'two\nlines']
  const box = pytestProject({
    'pytest.ini': '[pytest]\ndisable_test_id_escaping_and_forfeit_all_rights_to_community_support = true',
    'conftest.py': '',
    'test_a.py': `import pytest\n@pytest.mark.parametrize("p", ${JSON.stringify(params)})\ndef test_p(p): pass`,
  })
  await box.run('run --limit 5 -- pytest')
  await box.run('run --limit 4 -- pytest')
  expect(await box.outcomes()).toEqual(
    Object.fromEntries(params.map((param) => [`test_a.py::test_p[${param}]`, 'passed'])),
  )
  expect(box.has('hacked')).toBe(false)
})

test('a test that is slower than guessed does not let its file run again ahead of new tests', async () => {
  const box = pytestProject({
    'test_a.py': pytestModule(['test_a1', 'test_a2'], 'time.sleep(0.15)', {test_a2: 'time.sleep(0.2)'}),
    'test_b.py': pytestModule(['test_b1']),
  })
  // Under --samples the plan's order holds even where all is expected to fit.
  for (const flags of ['--limit 1', '--budget 0.8s'])
    await box.run(`run ${flags} -- pytest --samples=stateful --samples-db-path=state.db`)
  expect(box.takeLog().slice(0, 3)).toEqual(['test_a1', 'test_a2', 'test_b1'])
})

test('situations 2 and 28: a failing test longer than the budget leaves the others their turns, and a green run says so', async () => {
  const box = pytestProject({
    'test_a.py': pytestModule(names(3, 'test_'), 'pass', {test_01: 'time.sleep(0.6); assert False'}),
  })
  expect((await box.attempt('run --budget 0.5s -- pytest')).code).toBe(1)
  expect((await box.attempt('run --budget 0.5s -- pytest')).code).toBe(1)
  box.takeLog()
  const {stderr} = await box.run('run --budget 0.5s --limit 2 -- pytest')
  expect(box.takeLog()).toEqual(['test_02', 'test_03'])
  expect(stderr).toContain('did not get to 1 test that failed earlier: "test_a.py::test_01"')
})

test('by file, a file that has begun is finished, and tests of "always" run whatever the time', async () => {
  const box = twoFiles()
  box.write({'tests/test_c.py': pytestModule(['test_c1']), 'samples.config.json': '{"always": ["*test_c1"]}'})
  await box.run('run --budget 0 --by file -- pytest')
  await box.run('run --budget 0 --by file -- pytest')
  expect(box.takeLog()).toEqual(['test_c1', 'test_a1', 'test_a2', 'test_c1', 'test_b1', 'test_b2'])
})
