// The order that a suite or its plugins declare holds among the chosen tests, and a test brings what it needs.
import {expect, test} from 'vitest'
import {names} from '../../support/library'
import {pytestModule, pytestProject} from '../../support/pytest'
import {Sandbox} from '../../support/sandbox'

const marked = (mark: string, name: string, body = 'pass') => `@pytest.mark.${mark}\ndef ${name}(): ${body}\n`
const module = (...tests: string[]) => `import os, time, pytest\n${tests.join('')}`
const FAILS = 'assert not os.environ.get("FAIL")'

test.each([
  ['pytest_dependency', 'dependency()', 'dependency(depends=["test_a"])'],
  ['pytest_dependency', 'dependency(name="a")', 'dependency(depends=["a"], scope="session")'],
  ['pytest_depends', 'depends(name="first")', 'depends(on=["test_a"])'],
])('with %s, a failing test marked after %s brings what it depends on', async (plugin, first, second) => {
  const box = pytestProject({
    'test_a.py': module(marked(first, 'test_a'), 'def test_other(): pass\n', marked(second, 'test_b', 'assert False')),
  })
  for (const flags of ['--budget off', '--budget off', '--limit 1']) {
    box.takeLog()
    expect((await box.attempt(`run ${flags} -- pytest -p ${plugin}`)).code).toBe(1)
  }
  expect(box.takeLog()).toEqual(['test_a', 'test_b'])
})

test("pytest-django's tests that flush the database stay last, new as they may be", async () => {
  const box = new Sandbox({
    'pytest.ini': '[pytest]\nDJANGO_SETTINGS_MODULE = settings\npythonpath = .',
    'settings.py': `INSTALLED_APPS = ["shop"]\nDATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3"}}`,
    'shop/__init__.py': '',
    'shop/models.py': 'from django.db import models\nclass Row(models.Model): pass',
    'shop/migrations/__init__.py': '',
    'shop/migrations/0001_initial.py': `from django.db import migrations, models
class Migration(migrations.Migration):
    operations = [migrations.CreateModel("Row", [("id", models.AutoField(primary_key=True))]),
                  migrations.RunSQL("INSERT INTO shop_row VALUES (1)")]`,
    'test_a.py': module(
      'from shop.models import Row\n',
      ...names(2, 'test_').map((name) => marked('django_db', name, 'assert Row.objects.count()')),
    ),
  })
  await box.run('run -- pytest -p pytest_django.plugin')
  box.write({'test_b.py': module(marked('django_db(transaction=True)', 'test_flushes'))})
  expect(await box.json('run --limit 2 -- pytest -p pytest_django.plugin')).toMatchObject({passed: 2, deferred: 1})
})

test('under pytest-order the plan still chooses, also on the clock, and wider fixtures are built once', async () => {
  const suite = names(8, 'test_')
  const box = pytestProject({
    'test_a.py': module(
      '@pytest.fixture(scope="module", autouse=True)\ndef wide(): print("built", file=open(os.environ["RAN_LOG"], "a"))\n',
      ...suite.map((name, index) => marked(`order(${index})`, name, 'time.sleep(0.2)')),
    ),
  })
  await box.run('run -- pytest -p pytest_order.plugin')
  await box.record(['test_07', 'test_03'].map((name) => ({id: `test_a.py::${name}`, outcome: 'failed'})))
  box.takeLog()
  await box.run('run --budget 0.39s -- pytest -p pytest_order.plugin')
  expect(box.takeLog()).toEqual(['built', 'test_03', 'test_07'])
})

test.each(['', '-p xdist.plugin -n 1'])('-x starves no test behind one that must go first %s', async (workers) => {
  const box = pytestProject({
    'test_a.py': module(marked('order(0)', 'test_a', 'assert False'), 'def test_b(): pass\ndef test_c(): pass\n'),
  })
  for (let run = 0; run < 3; run++)
    expect((await box.attempt(`run -- pytest -x -p pytest_order.plugin ${workers}`)).code).not.toBe(0)
  expect(Object.values(await box.outcomes())).toEqual(['failed', 'passed', 'passed'])
})

test("--ff puts first what has failed in pytest's own cache", async () => {
  const box = pytestProject({'test_a.py': pytestModule(names(3, 'test_'), 'pass', {test_03: FAILS})})
  await box.run('run -- pytest')
  await box.exec('pytest', {env: {FAIL: '1'}})
  box.takeLog()
  await box.run('run -- pytest --ff')
  expect(box.takeLog()).toEqual(['test_03', 'test_01', 'test_02'])
})

test('when all fits the own order is kept, and with less time a failure points to --by file', async () => {
  const box = pytestProject({
    'test_a.py': module(`class TestA:
    def test_1(self): TestA.value = 1
    def test_2(self): assert TestA.value; ${FAILS}`),
  })
  await box.attempt('run -- pytest', {env: {FAIL: '1'}})
  expect(await box.attempt('run --limit 1 -- pytest')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--by file'),
  })
  await box.run('run -- pytest')
})

test('a notebook is one unit', async () => {
  const cell = (source) => ({cell_type: 'code', source, metadata: {}, outputs: [], execution_count: 1})
  const cells = ['a = 1', 'b = a', 'c = b'].map(cell)
  const box = new Sandbox({'n.ipynb': JSON.stringify({nbformat: 4, nbformat_minor: 2, metadata: {}, cells})})
  for (let run = 0; run < 2; run++)
    expect((await box.json('run --limit 1 -- pytest -p nbval.plugin --nbval-lax --nbval-current-env')).passed).toBe(3)
})

test.each(['--budget off', '--limit 5'])(
  'a session fixture is built once for each parameter, with %s',
  async (flags) => {
    const box = new Sandbox({
      'conftest.py': `import os, pytest
@pytest.fixture(scope="session", params=["pg", "my"])
def db(request): print(request.param, file=open(os.environ["RAN_LOG"], "a"))`,
      ...Object.fromEntries(names(3, 'test_').map((name) => [`${name}.py`, 'def test(db): pass'])),
    })
    await box.run(`run ${flags} -- pytest`)
    expect(box.takeLog()).toEqual(['pg', 'my'])
  },
)

test('under --dist loadgroup each test has one id, also in its report', async () => {
  const suite = names(30, 'test_')
  const box = pytestProject({'test_a.py': module(...suite.map((name) => marked('xdist_group("g")', name)))})
  await box.run('run -- pytest -p xdist.plugin -n 2 --dist loadgroup --junitxml=out.xml')
  expect(Object.keys(await box.outcomes())).toEqual(suite.map((name) => `test_a.py::${name}`))
  await box.plan('--db other.db', Object.keys(await box.outcomes()))
  expect(await box.json('record out.xml --db other.db')).toMatchObject({passed: 30, unmatched: 0})
})

test('an option for one run retires nothing, and one in addopts keeps nothing from retiring', async () => {
  const box = pytestProject({
    'pytest.ini': '[pytest]\naddopts = --strict-markers --ignore=old -o python_files=test_*.py',
    'test_a.py': pytestModule(['test_a', 'test_b']),
    'test_c.py': pytestModule(['test_c']),
  })
  await box.run('run -- pytest')
  await box.run('run -- pytest -o python_functions=test_a')
  expect((await box.json('inspect')).tests).toBe(3)
  box.write({'conftest.py': 'collect_ignore = ["test_c.py"]'})
  await box.run('run -- pytest')
  expect(await box.json('inspect')).toMatchObject({tests: 2, retired: 1})
})
