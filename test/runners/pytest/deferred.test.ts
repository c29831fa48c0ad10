// The tests that pytest does not get to.
import {describe, expect, test} from 'vitest'
import {isMatrix} from '../../support/quick'
import {Unreached} from '../../../src/runners/pytest/unreached'
import {names} from '../../support/library'
import {pytestModule, pytestProject} from '../../support/pytest'
import {PROJECT} from '../../support/sandbox'

const MODES = ['load', 'loadfile', ...(isMatrix ? ['loadscope', 'loadgroup', 'worksteal', 'each'] : [])]
const reported = (box) => [...new Set(box.read('out.xml').match(/(?<=<testcase [^>]* name=")\w+/g))].sort()

describe.each([
  ['pytest 9', 'pytest', '-p pytest_cov.plugin --cov=shop'],
  ['pytest 7', `${PROJECT}/.venv-oldest/bin/pytest`, ''],
])('%s', (_, pytest, coverage) => {
  test.each(['', ...MODES.map((mode) => `-p xdist.plugin -n 2 --dist ${mode}`)])(
    'a spent budget runs what it must, and sums up the rest in a line %s',
    async (workers) => {
      // Dealt out by file, the last of the tests that must run comes after many that are deferred.
      const file = (letter: string) => [
        `test_${letter}.py`,
        pytestModule([`test_always_${letter}`, ...names(20, `test_${letter}`)], 'import shop'),
      ]
      const box = pytestProject({
        ...Object.fromEntries(['a', 'b', 'c'].map(file)),
        'shop.py': 'open = True',
        'samples.config.json': '{"always": ["*test_always*"]}',
      })
      const {stdout} = await box.run(`run --budget 0 -- ${pytest} ${workers} ${coverage} --junitxml=out.xml`)
      const ran = ['test_a01', 'test_always_a', 'test_always_b', 'test_always_c']
      expect([...new Set(box.takeLog())].sort()).toEqual(ran)
      expect(reported(box)).toEqual(ran)
      expect(stdout).toContain('\n59 tests deferred by samples: the time budget is spent\n')
      expect(stdout).toMatch(/= [48] passed in /)
      if (coverage) expect(stdout).toMatch(/shop.py +1 +0 +100%/)
    },
  )

  test('the fixtures that end before a deferred test still see PYTEST_CURRENT_TEST', async () => {
    const box = pytestProject({
      'test_a.py': `${pytestModule(names(3, 'test_'))}
@pytest.fixture(scope="module", autouse=True)
def table():
    yield
    open("seen", "w").write(os.environ["PYTEST_CURRENT_TEST"])`,
    })
    const limited = await box.run(`run --limit 1 -- ${pytest}`)
    expect(limited.stdout).toContain('2 tests deferred by samples: the limit is reached')
    expect(box.read('seen')).toBe('test_a.py::test_01 (teardown)')
    const spent = await box.run(`run --limit 2 --budget 0 -- ${pytest}`)
    expect(spent.stdout).toContain('2 tests deferred by samples: the time budget is spent and the limit is reached')
    expect(box.read('seen')).toBe('test_a.py::test_02 (teardown)')
  })

  test('a teardown that raises before a deferred test does not harm the test after that', async () => {
    const box = pytestProject({
      'test_a.py': `import pytest
@pytest.fixture
def stubborn():
    yield
    raise RuntimeError
def test_always(stubborn): pass
def test_deferred(): pass`,
      'test_b.py': pytestModule(['test_always']),
      'test_0.py': pytestModule(['test_first']),
      'samples.config.json': '{"always": ["*test_always"]}',
    })
    await box.attempt(`run --budget 0 -- ${pytest} -p xdist.plugin -n 1 --dist loadfile`)
    expect(await box.outcomes()).toEqual({
      'test_0.py::test_first': 'passed',
      'test_a.py::test_always': 'error',
      'test_a.py::test_deferred': null,
      'test_b.py::test_always': 'passed',
    })
  })

  test('a worker that dies after the other has run out of time fails its test, and the run ends', async () => {
    const box = pytestProject({
      'conftest.py': 'def pytest_testnodedown(): open("down", "w").close()',
      'test_a.py': pytestModule(
        names(20, 'test_'),
        'while not os.path.exists("down"): time.sleep(0.05)\n    os._exit(9)',
      ),
    })
    const {code, stdout} = await box.attempt(`run --budget 0 -- ${pytest} -p xdist.plugin -n 2 --dist worksteal`)
    expect(code).toBe(1)
    expect(stdout).toMatch(/19 tests deferred[^]*= 1 failed in /)
  })
})

test('a test is deferred only if time ran out, which it cannot while a step that has begun has tests to come', () => {
  const step = (...ids: string[]) => ({tests: ids.map((id) => ({id})), required: false, estimateMs: 1, guessed: true})
  const unreached = new Unreached([step('a1', 'a2'), step('b'), step('c')])
  unreached.started('a1')
  expect(unreached.deferred).toEqual([])
  unreached.refuse('b')
  expect([unreached.tryToStop(), unreached.deferred]).toEqual([false, [{id: 'b'}]])
  unreached.started('a2')
  expect([unreached.tryToStop(), unreached.deferred]).toEqual([true, [{id: 'b'}, {id: 'c'}]])
})
