// The command lines and databases of pytest-samples, with the plugin installed by pip.
import {execFileSync} from 'node:child_process'
import {chmodSync, cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {beforeAll, describe, expect, test} from 'vitest'
import {names} from '../../support/library'
import {pytestModule, pytestProject} from '../../support/pytest'
import {BIN, PROJECT, Sandbox, until} from '../../support/sandbox'
import {shared} from '../../support/shared'
import {sql} from '../../support/sqlite'

let installed: string
beforeAll(() => {
  installed = mkdtempSync(path.join(tmpdir(), 'samples-plugin-'))
  const plugin = path.join(PROJECT, 'src/runners/pytest/plugin')
  execFileSync(`${PROJECT}/.venv/bin/pip`, [
    'install',
    '--quiet',
    '--no-deps',
    '--no-build-isolation',
    '--target',
    installed,
    plugin,
  ])
  symlinkSync(BIN, path.join(installed, 'samples'))
  return () => rmSync(installed, {recursive: true})
})

const OTHERS = 'randomly ranking pytest-split pytest_cov pytest_jsonreport metadata'
  .split(' ')
  .map((name) => `-p no:${name}`)
  .join(' ')
const STATEFUL = '--samples=stateful --samples-db-path=state.db'
const ONE_TEST = '--samples-soft-timeout=0'

function withPlugin(box: Sandbox) {
  box.env = {
    ...box.env,
    PYTEST_DISABLE_PLUGIN_AUTOLOAD: '',
    PYTEST_ADDOPTS: OTHERS,
    PYTHONPATH: installed,
    PATH: `${installed}:${box.env.PATH}`,
  }
  return Object.assign(box, {
    async pytest(args: string, options = {}) {
      const result = await box.exec(`pytest ${args}`, options)
      return {...result, ran: box.takeLog()}
    },
    async successes() {
      return (await box.json('inspect tests --db state.db')).filter((test) => test.lastSuccessAt).length
    },
  })
}

const suite = (count: number, body?: string, bodies?: object) =>
  withPlugin(pytestProject({'test_a.py': pytestModule(names(count, 'test_'), body, bodies)}))

describe('the flags', () => {
  test('without --samples the plugin does nothing', async () => {
    const box = suite(3)
    expect(await box.pytest(`--samples-db-path=state.db ${ONE_TEST}`)).toMatchObject({
      code: 0,
      ran: names(3, 'test_'),
      stderr: '',
    })
    expect(box.has('state.db')).toBe(false)
  })

  test('--samples=nostate shuffles, stores nothing, ignores stateful flags and refuses a database', async () => {
    const box = suite(20)
    const {code, ran} = await box.pytest('--samples=nostate --samples-hash-testfiles --samples-reset-on-saturation')
    expect(code).toBe(0)
    expect(ran).not.toEqual(names(20, 'test_'))
    expect(ran.toSorted()).toEqual(names(20, 'test_'))
    expect(box.has('.samples')).toBe(false)
    expect(await box.pytest('--samples=nostate --samples-db-path=x.db')).toMatchObject({
      code: 4,
      ran: [],
      stderr: expect.stringContaining('takes no database path'),
    })
  })

  test('--samples=stateful runs tests with no success first, from addopts and under samples run alike', async () => {
    const box = suite(3)
    box.write({'pytest.ini': `[pytest]\naddopts = ${STATEFUL} ${ONE_TEST}`})
    expect((await box.pytest('')).ran).toEqual(['test_01'])
    await box.run('run -- pytest')
    expect(box.takeLog()).toEqual(['test_02'])
    expect((await box.pytest('--samples-soft-timeout=off')).ran).toEqual(['test_03', 'test_01', 'test_02'])
  })

  test('--samples-db-path is required, and relative to the working folder', async () => {
    const box = suite(1)
    box.write({'sub/.keep': ''})
    expect(await box.pytest('--samples=stateful')).toMatchObject({
      code: 4,
      stderr: expect.stringContaining('needs --samples-db-path'),
    })
    await box.pytest(`${STATEFUL} ..`, {cwd: 'sub'})
    expect(await box.outcomes('--db sub/state.db')).toEqual({'test_a.py::test_01': 'passed'})
  })

  test('--samples-soft-timeout lets one test run, skips the rest with a reason, and refuses a bare number', async () => {
    const box = suite(3, 'time.sleep(0.2)')
    const {code, stdout, ran} = await box.pytest(`${STATEFUL} --samples-soft-timeout 0.1s -rs`)
    expect({code, ran}).toEqual({code: 0, ran: ['test_01']})
    expect(stdout).toMatch(/SKIPPED .*deferred by samples: the time budget is spent[^]*1 passed, 2 skipped/)
    expect(await box.pytest(`${STATEFUL} --samples-soft-timeout=90`)).toMatchObject({
      code: 4,
      stderr: expect.stringContaining('--samples-soft-timeout cannot be "90"'),
    })
  })

  test('--samples-seed repeats the shuffle and warns, unless --samples-nostate-seeded', async () => {
    const box = suite(20)
    const first = await box.pytest('--samples=nostate --samples-seed=any')
    const second = await box.pytest('--samples=nostate --samples-seed=any --samples-nostate-seeded')
    expect(second.ran).toEqual(first.ran)
    expect([first.stderr, second.stderr].map((text) => text.includes('every run picks the same'))).toEqual([
      true,
      false,
    ])
  })

  test('--samples-randomize shuffles the tests with no success', async () => {
    const box = suite(20)
    await box.pytest(`${STATEFUL} ${ONE_TEST}`)
    const {ran} = await box.pytest(`${STATEFUL} --samples-randomize`)
    expect(ran.at(-1)).toBe('test_01')
    expect(ran.slice(0, -1)).not.toEqual(names(20, 'test_').slice(1))
  })

  test('--samples-hash-testfiles takes the successes of a changed file, with pruning off too', async () => {
    const box = suite(1)
    const args = `${STATEFUL} --samples-hash-testfiles --samples-no-pruning`
    box.write({'test_b.py': pytestModule(['test_b1', 'test_b2'])})
    await box.pytest(args)
    box.write({'test_b.py': pytestModule(['test_b1', 'test_b2'], 'assert True')})
    expect((await box.pytest(`${args} ${ONE_TEST}`)).ran).toEqual(['test_b1'])
    expect(await box.successes()).toBe(2)
  })

  test.each(['reset', 'rest'])('--samples-%s-on-saturation is checked before and after the run', async (spelling) => {
    const box = suite(2)
    const args = `${STATEFUL} ${ONE_TEST} --samples-${spelling}-on-saturation`
    await box.pytest(STATEFUL)
    await box.pytest(args)
    expect(await box.successes()).toBe(1)
    await box.pytest(args)
    expect(await box.successes()).toBe(0)
  })

  test('--samples-no-pruning keeps tests that are no longer collected', async () => {
    const box = suite(2)
    await box.pytest(STATEFUL)
    box.write({'test_a.py': pytestModule(['test_01'])})
    await box.pytest(`${STATEFUL} --samples-no-pruning`)
    expect(await box.successes()).toBe(2)
    await box.pytest(STATEFUL)
    expect(await box.successes()).toBe(1)
  })

  test('--samples-write-immediately has saved each test before the next begins', async () => {
    const seesSecond = `import sqlite3; assert sqlite3.connect("state.db", timeout=9).execute("""SELECT count(*) FROM events WHERE body LIKE '%test_02","passed"%'""").fetchone() == (1,)`
    const box = suite(3, 'time.sleep(0.01)', {test_03: seesSecond})
    expect((await box.pytest(`${STATEFUL} --samples-write-immediately`)).code).toBe(0)
    expect(new Set((await box.json('inspect tests --db state.db')).map((test) => test.lastSuccessAt)).size).toBe(3)
  })

  test('--samples-overwrite-broken-db starts afresh, where a broken file is otherwise refused', async () => {
    const box = suite(1)
    box.write({'state.db': 'broken'})
    expect(await box.pytest(STATEFUL)).toMatchObject({
      code: 4,
      ran: [],
      stderr: expect.stringContaining('not a SQLite database'),
    })
    expect((await box.pytest(`${STATEFUL} --samples-overwrite-broken-db`)).code).toBe(0)
    expect(box.read('state.db.broken')).toBe('broken')
  })

  test('--samples-enable-db-logging logs SQL', async () => {
    expect((await suite(1).pytest(`${STATEFUL} --samples-enable-db-logging`)).stderr).toContain('INTO events')
  })
})

describe('the faults of pytest-samples are not copied', () => {
  const runs = async (box, count: number, args: string) => {
    const ran = []
    for (let run = 0; run < count; run++) ran.push(...(await box.pytest(`${STATEFUL} ${args}`)).ran)
    return ran
  }

  test('after a lap, the oldest successes go first', async () => {
    const box = suite(3)
    await box.pytest(STATEFUL)
    expect(await runs(box, 3, ONE_TEST)).toEqual(names(3, 'test_'))
  })

  test('a failing test longer than the timeout does not stop the others', async () => {
    expect(await runs(suite(3, 'pass', {test_01: 'assert False'}), 5, ONE_TEST)).toEqual([
      'test_01',
      'test_01',
      'test_02',
      'test_01',
      'test_03',
    ])
  })

  test('neither -k nor a comment at the top loses a success', async () => {
    const box = suite(3)
    await box.pytest(STATEFUL)
    await box.pytest(`${STATEFUL} -k 01`)
    box.write({'test_a.py': `# A comment.\n${box.read('test_a.py')}`})
    await box.pytest(`${STATEFUL} ${ONE_TEST}`)
    expect(await box.successes()).toBe(3)
  })

  test("no table is added to another program's database", async () => {
    const box = suite(1)
    sql(box.path('state.db'), 'CREATE TABLE invoices (id)')
    const before = readFileSync(box.path('state.db'))
    expect((await box.pytest(`${STATEFUL} --samples-overwrite-broken-db`)).code).toBe(4)
    expect(readFileSync(box.path('state.db')).equals(before)).toBe(true)
  })
})

describe('under plain pytest', () => {
  test('a missing samples command is explained', async () => {
    const {code, stderr} = await suite(1).pytest(STATEFUL, {env: {PATH: `${PROJECT}/.venv/bin`}})
    expect(code).toBe(4)
    expect(stderr).toContain('npm install --global')
  })

  test('an installed pytest-samples is named as the one to remove', async () => {
    const box = suite(1)
    box.write({'site/pytest_samples/__init__.py': 'def pytest_addoption(parser):\n    parser.addoption("--samples")'})
    const env = {PYTHONPATH: `${installed}:${box.path('site')}`}
    expect(await box.pytest(`-p pytest_samples ${STATEFUL}`, {env})).toMatchObject({
      code: 4,
      stderr: expect.stringContaining('pip uninstall pytest-samples'),
    })
    expect(await box.pytest('-p pytest_samples', {env})).toMatchObject({code: 0, stderr: ''})
  })

  test('--lf remembers a failure that was skipped for lack of time, by xdist workers too', async () => {
    const box = suite(3, 'assert False', {test_01: 'pass'})
    await box.pytest('')
    expect((await box.pytest(`${STATEFUL} ${ONE_TEST} -n 2`)).stdout).toContain('1 passed, 2 skipped')
    expect((await box.pytest('--lf')).ran).toEqual(['test_02', 'test_03'])
  })

  test('xdist workers share one plan', async () => {
    const box = suite(6)
    expect((await box.pytest(`${STATEFUL} -n 2`)).ran.sort()).toEqual(names(6, 'test_'))
    expect(await box.json('inspect --db state.db')).toMatchObject({runs: 1, neverRun: 0})
  })

  test.each(['SIGINT', 'SIGKILL'])(
    '%s keeps finished results, and the running test has used its turn',
    async (signal) => {
      const box = suite(3, 'pass', {test_02: 'time.sleep(60)'})
      const {child, done} = box.start(['pytest', ...STATEFUL.split(' ')], {detached: true})
      await until(() => box.has('ran.log') && box.read('ran.log').includes('test_02'))
      process.kill(-child.pid, signal)
      await done
      expect(Object.values(await box.outcomes('--db state.db'))).toEqual(['passed', null, null])
      expect(await box.plan('--db state.db')).toEqual(['03', '01', '02'].map((number) => `test_a.py::test_${number}`))
    },
  )
})

describe('a database of pytest-samples', () => {
  function copy(context) {
    const box = withPlugin(new Sandbox())
    cpSync(shared('pytest-samples', context), box.root, {recursive: true})
    for (const name of ['.', 'tests', 'state.db', 'tests/test_login.py']) chmodSync(box.path(name), 0o755)
    return box
  }
  const WITHOUT_SUCCESS = ['tests/test_cart.py::test_broken', 'tests/test_login.py::test_skipped']
  const plan = async (box, args = '') => {
    const input = (await box.exec('pytest --collect-only -q')).stdout.split('\n\n')[0]
    return (await box.json(`plan --db state.db --hash-files ${args}`, {input})).tests
  }

  test('is read by inspect and a dry run as it is, and converted by the first write', async (context) => {
    const box = copy(context)
    const original = readFileSync(box.path('state.db'))
    const before = await box.json('inspect tests --db state.db')
    expect(before).toHaveLength(6)
    expect(before[3]).toMatchObject({
      id: 'tests/test_cart.py::TestTotals::test_rate[x::y]',
      lastSuccessAt: '2026-12-21T10:21:36.407Z',
    })
    await plan(box, '--dry-run')
    expect(readFileSync(box.path('state.db')).equals(original)).toBe(true)

    const planned = await plan(box)
    expect(planned.slice(0, 2).map(({id}) => id)).toEqual(WITHOUT_SUCCESS)
    expect(planned.map(({reason}) => reason)).not.toContain('changed')
    expect(readFileSync(box.path('state.db.pytest-samples')).equals(original)).toBe(true)
    const times = (tests) => tests.slice(0, 6).map(({id, lastSuccessAt}) => [id, lastSuccessAt])
    expect(times(await box.json('inspect tests --db state.db'))).toEqual(times(before))
  })

  test('carries on under its old command line, and sees a file that no longer matches its MD5', async (context) => {
    const box = copy(context)
    box.write({'tests/test_login.py': `${box.read('tests/test_login.py')}\n# edited`})
    const {stdout} = await box.pytest(`${STATEFUL} --samples-hash-testfiles ${ONE_TEST} -v`)
    expect(stdout).toMatch(/test_accepts PASSED/)
    expect(await box.successes()).toBe(6)
  })
})
