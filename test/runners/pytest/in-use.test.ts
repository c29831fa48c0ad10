// pytest as it is really used, in its oldest supported release and its latest.
import {describe, expect, test} from 'vitest'
import {names} from '../../support/library'
import {pytestModule, pytestProject} from '../../support/pytest'
import {PROJECT, Sandbox} from '../../support/sandbox'

const byName = (outcomes) =>
  Object.fromEntries(Object.entries(outcomes).map(([id, outcome]) => [id.split('::').at(-1), outcome]))

const EVERY_KIND = `
import unittest, pytest

def double(n):
    """
    >>> double(2)
    4
    """
    return 2 * n

@pytest.fixture
def bad_setup(): raise RuntimeError

@pytest.fixture
def bad_teardown():
    yield
    raise RuntimeError

def test_setup(bad_setup): pass
def test_teardown(bad_teardown): pass
def test_skip(): pytest.skip()

@pytest.mark.xfail
def test_xfail(): assert False

@pytest.mark.xfail
def test_xpass(): pass

@pytest.mark.xfail(strict=True)
def test_strict(): pass

def test_subtest_fails(subtests):
    for n in range(3):
        with subtests.test(n=n): assert n != 1

def test_subtest_skips(subtests):
    with subtests.test(): pytest.skip()

class Case(unittest.TestCase):
    def test_unit(self): pass
    def test_unit_subtest(self):
        for n in range(3):
            with self.subTest(n=n): self.assertNotEqual(n, 1)
`

describe.each([
  ['pytest 9', 'pytest'],
  ['pytest 7', `${PROJECT}/.venv-oldest/bin/pytest -p pytest_subtests`],
])('%s', (_, pytest) => {
  test('every kind of test gets the right outcome', async () => {
    const box = new Sandbox({'test_a.py': EVERY_KIND})
    expect((await box.attempt(`run -- ${pytest} --doctest-modules`)).code).toBe(1)
    expect(byName(await box.outcomes())).toEqual({
      'test_a.double': 'passed',
      test_setup: 'error',
      test_teardown: 'error',
      test_skip: 'skipped',
      test_xfail: 'xfailed',
      test_xpass: 'xpassed',
      test_strict: 'failed',
      test_subtest_fails: 'failed',
      test_subtest_skips: 'passed',
      test_unit: 'passed',
      test_unit_subtest: 'failed',
    })
  })

  test('cut tests build no fixture, and the last test that ran answers for the wider teardown', async () => {
    const box = new Sandbox({
      'test_a.py': `import os, pytest
def log(text): open(os.environ["RAN_LOG"], "a").write(text + "\\n")
@pytest.fixture(scope="session")
def server():
    yield
    log("server down")
@pytest.fixture(scope="module")
def table(server):
    yield
    log("table dropped")
@pytest.fixture(scope="session")
def stubborn():
    yield
    raise RuntimeError("cannot stop")
@pytest.fixture
def costly(): log("built")
def test_first(stubborn, table): log("first")
def test_second(table, costly): log("second")`,
    })
    const {stdout} = await box.attempt(`run --budget 0 -- ${pytest} --junitxml=out.xml`)
    expect(box.takeLog()).toEqual(['first', 'table dropped', 'server down'])
    expect(stdout).toContain('ERROR at teardown of test_first')
    expect(box.read('out.xml')).not.toContain('test_second')
    expect(byName(await box.outcomes())).toEqual({test_first: 'error', test_second: null})
  })

  test('with xdist, runs go round the suite with no test twice in a run and no result lost', async () => {
    const suite = names(16, 'test_')
    const box = pytestProject({'test_a.py': pytestModule(suite, 'time.sleep(0.2)')})
    const runs = []
    while (runs.length < 8 && new Set(runs.flat()).size < suite.length) {
      await box.run(`run --budget 0.5s -- ${pytest} -p xdist.plugin -n 2`)
      runs.push(box.takeLog())
    }
    for (const ran of runs) expect(new Set(ran).size).toBe(ran.length)
    expect(runs[0].length).toBeLessThanOrEqual(6)
    expect(runs[0].toSorted().at(-1) <= 'test_08').toBe(true)
    const counts = suite.map((name) => runs.flat().filter((other) => other === name).length)
    expect(counts).not.toContain(0)
    expect((await box.json('inspect tests')).map((test) => test.runs)).toEqual(counts)
  })

  test('a test named on the command line retires no other', async () => {
    const box = pytestProject({'test_a.py': pytestModule(names(2, 'test_'))})
    await box.run(`run -- ${pytest}`)
    await box.run(`run -- ${pytest} test_a.py::test_01`)
    expect((await box.json('inspect')).tests).toBe(2)
  })
})

test('situation 12: pytest-randomly changes neither the order nor what xdist workers get', async () => {
  const box = pytestProject({'test_a.py': pytestModule(names(8, 'test_'))})
  await box.run('run --limit 2 -- pytest')
  await box.run('run --limit 3 -- pytest -p pytest_randomly')
  expect(box.takeLog()).toEqual(names(5, 'test_'))
  await box.run('run --limit 3 -- pytest -n 2', {env: {PYTEST_DISABLE_PLUGIN_AUTOLOAD: ''}})
  expect(box.takeLog().sort()).toEqual(names(8, 'test_').slice(5))
})

test('an xdist group does not change an id, and a worker that dies fails its test alone', async () => {
  const box = pytestProject({
    'test_a.py': `${pytestModule(names(3, 'test_'), 'pass', {test_02: 'os._exit(9)'})}\n@pytest.mark.xdist_group("g")\ndef test_grouped(): pass`,
  })
  await box.attempt('run -- pytest -p xdist.plugin -n 2')
  expect(byName(await box.outcomes())).toEqual({
    test_01: 'passed',
    test_02: 'error',
    test_03: 'passed',
    test_grouped: 'passed',
  })
  await box.run('run -- pytest -p xdist.plugin -n 2 --dist loadgroup -k grouped')
  expect((await box.json('inspect tests')).at(-1)).toMatchObject({id: 'test_a.py::test_grouped', runs: 2})
})

test('a pass after a rerun is a success, noted as flaky', async () => {
  const box = pytestProject({
    'test_a.py': pytestModule(['test_flaky', 'test_broken'], 'assert False', {
      test_flaky: 'assert os.path.exists("tried") or open("tried", "w").close()',
    }),
  })
  await box.attempt('run -- pytest -p pytest_rerunfailures --reruns 2')
  expect(await box.json('inspect tests')).toMatchObject([
    {lastOutcome: 'passed', flaky: true, runs: 1, failures: 0},
    {lastOutcome: 'failed', flaky: false, runs: 1, failures: 1},
  ])
})

test('pytest-cov measures the tests that ran', async () => {
  const box = pytestProject({
    'shop.py': 'def a():\n    return 1\ndef b():\n    return 2\n',
    'test_a.py': pytestModule(['test_a', 'test_b'], 'import shop; shop.a()', {test_b: 'import shop; shop.b()'}),
  })
  expect((await box.run('run --limit 1 -- pytest -p pytest_cov.plugin --cov=shop')).stdout).toMatch(
    /shop.py +4 +1 +75%/,
  )
})

test('with -x, the tests that were not reached keep their place and get their turn', async () => {
  const box = pytestProject({'test_a.py': pytestModule(names(3, 'test_'), 'pass', {test_01: 'assert False'})})
  for (let run = 0; run < 3; run++) await box.attempt('run -- pytest -x')
  expect(box.takeLog()).toEqual(['test_01', 'test_01', 'test_02', 'test_03', 'test_01'])
})

test('--lf retires nothing, and remembers a failure that was deferred', async () => {
  const box = pytestProject({'test_a.py': pytestModule(names(3, 'test_'), 'assert False', {test_01: 'pass'})})
  await box.attempt('run -- pytest')
  await box.attempt('run --limit 1 -- pytest --lf')
  box.takeLog()
  await box.attempt('run -- pytest --lf')
  expect(box.takeLog().sort()).toEqual(['test_02', 'test_03'])
  expect((await box.json('inspect')).tests).toBe(3)
})

test.each(['--collect-only', '--setup-plan'])('%s shows the planned order and records nothing', async (option) => {
  const box = pytestProject({'test_a.py': pytestModule(names(2, 'test_'))})
  await box.run('run --limit 1 -- pytest')
  const events = await box.json('inspect events')
  expect((await box.run(`run -- pytest -q ${option}`)).stdout).toMatch(/test_02[^]*test_01/)
  expect(await box.json('inspect events')).toEqual(events)
})

test('a frozen clock stops neither the budget nor the durations', async () => {
  const box = pytestProject({
    'test_a.py': `import freezegun\nfreezegun.freeze_time("2001-01-01").start()\n${pytestModule(names(4, 'test_'), 'time.sleep(0.2)')}`,
  })
  await box.run('run --budget 0.1s -- pytest')
  expect(box.takeLog()).toEqual(['test_01'])
  const [{estimateMs, lastSuccessAt}] = await box.json('inspect tests')
  expect(estimateMs).toBeGreaterThanOrEqual(200)
  expect(estimateMs).toBeLessThan(60_000)
  expect(lastSuccessAt).not.toMatch(/^2001/)
})

test('situation 23: if the state cannot be saved, the outcome stands and the results are kept for record', async () => {
  const lock =
    'import sqlite3; pytest.db = sqlite3.connect(".samples/samples.db", timeout=9); pytest.db.execute("BEGIN EXCLUSIVE"); open("pid", "w").write(str(os.getpid()))'
  const hold = `import subprocess, sys; p = subprocess.Popen([sys.executable, "-c", ${JSON.stringify(`import os, time, pytest; ${lock}; print(flush=True); time.sleep(60)`)}], stdout=-1, stderr=-3); p.stdout.readline()`
  const box = pytestProject({'test_a.py': pytestModule(names(2, 'test_'), 'assert False', {test_01: hold})})
  const {code, stdout, stderr} = await box.attempt('run --lock-timeout 0.2s -- pytest')
  process.kill(Number(box.read('pid')))
  expect(code).toBe(1)
  expect(stdout).toContain('1 failed, 1 passed')
  expect(stderr).toContain(`${box.db} was still locked`)
  await box.run(['record', /samples record (\S+)/.exec(stderr)[1]])
  expect(byName(await box.outcomes())).toEqual({test_01: 'passed', test_02: 'failed'})
})
