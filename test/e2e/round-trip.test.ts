// List, plan, run, record and plan again with real runners: no result may go unmatched.
import {expect, test} from 'vitest'
import {javascriptProject} from '../support/javascript'
import {lines, Sandbox} from '../support/sandbox'
import {need} from '../support/toolchains'

async function roundTrip(
  box: Sandbox,
  list: string,
  run: (ids: string[]) => string[],
  report?: string,
  planFlags = '',
) {
  const input = (await box.exec(list)).stdout
  const planned = lines((await box.run(`plan ${planFlags}`, {input})).stdout)
  const {stdout} = await box.exec(run(planned))
  const recorded = await box.run(['record', '--json', ...(report ? [report] : [])], {input: stdout})
  expect(JSON.parse(recorded.stdout).unmatched, recorded.stderr).toBe(0)
  const next = (await box.json(`plan ${planFlags}`, {input})).tests
  expect(next.map(({id}) => id).sort()).toEqual(planned.toSorted())
  expect(next.map(({reason}) => reason)).not.toContain('new')
  return box.outcomes()
}

const PYTEST = {
  'pytest.ini': '[pytest]\n',
  'tests/base.py': 'class Base:\n    def test_inherited(self): pass',
  'tests/test_cart.py': `import warnings, pytest
from base import Base
warnings.warn("old")
@pytest.fixture
def bad_teardown():
    yield
    raise RuntimeError
class TestTotals(Base):
    @pytest.mark.parametrize("rate", ["a.b", "x::y", "a b/c", "é"])
    def test_rate(self, rate): assert rate != "x::y"
@pytest.mark.xfail
def test_known(): assert False
def test_teardown(bad_teardown): pass`,
  'tests/v1.2/test_login.py': 'import pytest\n@pytest.mark.skip\ndef test_skipped(): pass',
}

test.each([
  ['--junitxml=report'],
  ['--junitxml=report -o junit_family=xunit1'],
  ['-p pytest_jsonreport.plugin --json-report --json-report-file=report'],
  ['-p pytest_reportlog.plugin --report-log=report'],
])('pytest %s', async (flags) => {
  const run = (ids) => ['pytest', ...flags.split(' '), ...ids]
  expect(await roundTrip(new Sandbox(PYTEST), 'pytest --collect-only -q', run, 'report')).toEqual({
    'tests/test_cart.py::TestTotals::test_inherited': 'passed',
    'tests/test_cart.py::TestTotals::test_rate[a.b]': 'passed',
    'tests/test_cart.py::TestTotals::test_rate[x::y]': 'failed',
    'tests/test_cart.py::TestTotals::test_rate[a b/c]': 'passed',
    'tests/test_cart.py::TestTotals::test_rate[\\xe9]': 'passed',
    'tests/test_cart.py::test_known': 'xfailed',
    'tests/test_cart.py::test_teardown': 'error',
    'tests/v1.2/test_login.py::test_skipped': 'skipped',
  })
})

test('a pytest list with a collection error or a filter retires nothing, and the error is charged to the file', async () => {
  const box = new Sandbox(PYTEST)
  const plan = async (flags = '') =>
    box.attempt('plan', {input: (await box.exec(`pytest --collect-only -q ${flags}`)).stdout})
  await plan()
  expect((await plan('-k rate')).stderr).toContain('deselected')
  box.write({'tests/v1.2/test_login.py': 'import not_there'})
  expect((await plan()).stderr).toContain('errors while collecting')
  await box.exec('pytest --junitxml=report')
  expect((await box.run('record report')).stderr).toContain('failed as a whole')
  expect(await box.json('inspect')).toMatchObject({
    tests: 8,
    retired: 0,
    failing: ['tests/v1.2/test_login.py::test_skipped'],
  })
  for (const flags of ['-q', '-v']) {
    expect(await plan(flags)).toMatchObject({code: 2, stderr: expect.stringContaining('--collect-only --verbosity=-1')})
  }
})

const javascript = (header: string) => ({
  'a.test.js': `${header}\ndescribe('cart', () => { test('adds (twice)', () => {}); test.skip('later', () => {}) })`,
  'sub/b.test.js': `${header}\ntest('same', () => {}); test('same', () => { throw new Error('no') })`,
})

test.each(['', '--json'])(
  'Jest, listed with --listTests %s; situation 13: a shared name hides no failure',
  async (flag) => {
    const box = javascriptProject({...javascript(''), 'broken.test.js': 'require("not-there")'})
    const run = (ids) => ['jest', '--json', '--runTestsByPath', ...ids]
    expect(await roundTrip(box, `jest --listTests ${flag}`, run)).toEqual({
      'a.test.js': 'passed',
      'sub/b.test.js': 'failed',
      'broken.test.js': 'error',
    })
  },
)

test.each(['json', 'junit'])('Vitest with its %s report', async (reporter) => {
  const box = javascriptProject(javascript("import {describe, test} from 'vitest'"))
  const run = (files) => ['vitest', 'run', `--reporter=${reporter}`, '--outputFile=report', ...files]
  expect(await roundTrip(box, 'vitest list --json', run, 'report', '--by file')).toEqual({
    'a.test.js::cart > adds (twice)': 'passed',
    'sub/b.test.js::same': 'failed',
  })
})

test.each(['json', 'junit'])('Playwright with its %s report', async (reporter) => {
  const box = javascriptProject({
    'playwright.config.js': "module.exports = {testDir: 'e2e', projects: [{name: 'one'}, {name: 'two'}]}",
    'e2e/a.spec.js': `const {test} = require('@playwright/test')
test.describe('cart', () => test('a::b', ({}, info) => { if (info.project.name === 'two') throw new Error('no') }))`,
  })
  const run = (ids) => {
    box.write({'list.txt': ids.join('\n')})
    return ['playwright', 'test', '--test-list=list.txt', `--reporter=${reporter}`]
  }
  expect(await roundTrip(box, 'playwright test --list --reporter=json', run)).toEqual({
    '[one] › a.spec.js › cart › a::b': 'passed',
    '[two] › a.spec.js › cart › a::b': expect.stringMatching(/failed|error/),
  })
})

test.for(['', '-json'])('Go, listed with -list %s', async (flag, context) => {
  need('go', context)
  const box = new Sandbox({
    'go.mod': 'module example.com/shop\ngo 1.21\n',
    'empty/empty.go': 'package empty\n',
    'a/a_test.go': 'package a\nimport "testing"\nfunc TestSame(t *testing.T) {}\nfunc BenchmarkX(b *testing.B) {}\n',
    'b/b_test.go':
      'package b\nimport "testing"\nfunc TestSame(t *testing.T) { t.Run("inner case", func(t *testing.T) { t.Fail() }) }\n',
  })
  const run = (ids) => [
    'go',
    'test',
    '-json',
    '-count=1',
    '-run',
    `^(${ids.map((id) => id.split('::')[1]).join('|')})$`,
    './...',
  ]
  expect(await roundTrip(box, `go test ${flag} -list . ./...`, run)).toEqual({
    'example.com/shop/a::TestSame': 'passed',
    'example.com/shop/b::TestSame': 'failed',
  })
})
