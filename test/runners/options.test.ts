// The user's own arguments, config, reporters and parallelism keep working.
import {expect, test} from 'vitest'
import {javascriptProject} from '../support/javascript'
import {isMatrix} from '../support/quick'
import {NAMES, RUNNERS} from '../support/runners'
import {samples} from '../support/sandbox'

const script = (test: string) => ({'package.json': JSON.stringify({scripts: {test}})})
const listed = async (box) => Object.keys(await box.outcomes()).length

test.each([
  ['Jest', 'jest', 'data'],
  ['Vitest', 'vitest --globals', 'data'],
  ['Mocha', 'mocha --no-config', 'test/data.test.js'],
  ['node:test', 'LEVEL=1 node --test', 'test/data.test.js'],
  ['Playwright', 'playwright test', 'data'],
])('%s is found in an npm script, and a filter retires nothing', async (name, command, filter) => {
  const box = RUNNERS[name].create()
  box.write(script(command))
  await box.run('run --limit 1 -- npm test')
  await box.run(`run -- npm test -- ${filter}`)
  expect(box.takeLog()).toEqual(['a', 'data'])
  expect(await listed(box)).toBe(4)
  box.remove('test/a.test.js')
  await box.run(`run --limit 1 -- npm run test -- ${filter}`)
  expect(await listed(box)).toBe(3)
})

test.each(['Jest', 'Vitest'])('%s is found behind npx', async (name) => {
  const box = RUNNERS[name].create()
  await box.run(`run --limit 1 ${RUNNERS[name].command.replace('--', '-- npx')}`)
  expect(box.takeLog()).toEqual(['a'])
})

const WIDE_COVERAGE = [
  ['Mocha', 'c8 -r lcovonly npm run unit'],
  ['Jest', 'echo built && c8 -r lcovonly -- jest -i'],
  ['node:test', 'nyc --reporter=lcovonly npm run unit'],
]
test.each([
  ['Mocha', 'nyc --reporter=lcovonly mocha'],
  ['node:test', 'c8 -r lcovonly node --test'],
  ...(isMatrix ? WIDE_COVERAGE : []),
])('%s is found in "%s", by itself and as a script', async (name, command) => {
  const box = RUNNERS[name].create()
  box.write({'package.json': JSON.stringify({scripts: {test: command, unit: RUNNERS[name].command.slice(3)}})})
  for (const words of ['npm test', command.replace('echo built && ', '')]) {
    box.remove('coverage')
    await box.run(`run --limit 2 -- ${words}`)
    // Jest's own loader hides from c8 how often.
    expect(box.read('coverage/lcov.info')).toMatch(name === 'Jest' ? /support.cjs/ : /support.cjs\n[^]*?^DA:3,2$/m)
  }
  expect(box.takeLog()).toEqual(NAMES)
})

test.each([
  ['jest -i -- data', ['data']],
  ['npm test -- -- data', ['data']],
])('the options of samples go before the "--" of %s', async (command, ran) => {
  const box = RUNNERS.Jest.create()
  box.write(script('jest -i'))
  await box.run(`run -- ${command}`)
  expect(box.takeLog()).toEqual(ran)
})

test('a command that starts the runner twice is refused', async () => {
  const box = RUNNERS['node:test'].create()
  box.write(script('node --test test/a.test.js && node --test test/data.test.js'))
  expect(await box.attempt('run -- npm test')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('more than once'),
  })
})

test('a version that is too old is refused by name, before any test', async () => {
  const box = RUNNERS.Mocha.create()
  box.write({'old.cjs': "require('mocha/package.json').version = '8.4.0'"})
  const {code, stderr} = await box.attempt('run -- mocha --require ./old.cjs')
  expect({code, stderr}).toMatchObject({code: 2, stderr: expect.stringContaining('Mocha 8.4.0 is too old')})
  expect([box.takeLog(), box.has('.samples')]).toEqual([[], false])
})

test('--runner names the runner behind a command that does not show it', async () => {
  const box = RUNNERS.Mocha.create()
  box.write({'check.sh': 'exec mocha "$@"'})
  expect(await box.attempt('run -- sh check.sh')).toMatchObject({code: 2, stderr: expect.stringContaining('--runner')})
  await box.run('run --limit 1 --runner mocha -- sh check.sh')
  expect(box.takeLog()).toEqual(['a'])
})

const OWN_REPORTER = (method: string) => `module.exports = class {
  constructor(...given) { this.to = given.find((options) => options.to).to }
  ${method}() { require('fs').writeFileSync(this.to, 'heard') }
}`

test.each([
  [
    'Jest',
    {
      'jest.config.js': "module.exports = {reporters: ['default', ['./own.cjs', {to: 'out'}]]}",
      'own.cjs': OWN_REPORTER('onRunComplete'),
    },
    /Tests: +1 passed/,
  ],
  [
    'Vitest',
    {'vitest.config.mjs': "export default {test: {reporters: ['verbose', ['junit', {outputFile: 'out'}]]}}"},
    /Tests +1 passed/,
  ],
  [
    'Playwright',
    {
      'playwright.config.js': "module.exports = {reporter: [['list'], ['./own.cjs', {to: 'out'}]]}",
      'own.cjs': OWN_REPORTER('onEnd'),
    },
    /1 passed \(/,
  ],
])('the reporters in the config of %s keep working, with their options', async (name, files, summary) => {
  const box = RUNNERS[name].create()
  box.write(files)
  const {stdout, stderr} = await box.run(`run --limit 1 ${RUNNERS[name].command}`)
  expect(stdout + stderr).toMatch(summary)
  expect(box.has('out')).toBe(true)
})

test("node:test keeps the user's reporter, and neither a skip nor process.exit(0) makes a file pass", async () => {
  const header = "const {test} = require('node:test');"
  const box = javascriptProject({
    'exits.test.js': `${header} test('exits', () => process.exit(0)); test('fails', () => { throw 1 })`,
    'script.test.js': 'process.exit(0)',
    'skips.test.js': `${header} test.skip('later')`,
    'slow.test.js': `${header} test('waits', () => new Promise((done) => setTimeout(done, 50)))`,
  })
  const command = 'node --test --test-concurrency 4 --test-reporter junit --test-reporter-destination out.xml'
  expect((await box.attempt(`run -- ${command}`)).code).toBe(1)
  expect(await box.outcomes()).toEqual({
    'exits.test.js': 'error',
    'script.test.js': 'passed',
    'skips.test.js': 'skipped',
    'slow.test.js': 'passed',
  })
  expect(box.read('out.xml')).toContain('<testcase name="waits"')
})

test('Mocha loads the files that hold only root hooks in every run', async () => {
  const box = RUNNERS.Mocha.create()
  box.write({'test/zz-setup.test.js': "before(() => require('../support.cjs')('setup'))"})
  await box.run('run --limit 1 -- mocha')
  expect(box.takeLog()).toEqual(['setup', 'a'])
  expect(await listed(box)).toBe(4)
})

test.each([
  ['Jest', 'jest --maxWorkers=2'],
  ['Vitest', 'vitest run --globals --maxWorkers=2'],
  ['Mocha', 'mocha --parallel --jobs 2'],
  ['Playwright', 'playwright test --workers=2 --retries=1'],
])('%s runs in parallel', async (name, command) => {
  const box = RUNNERS[name].create()
  await box.attempt(`run --limit 3 -- ${command}`, {env: {FAIL: 'data'}})
  expect([...new Set(box.takeLog())].sort()).toEqual(NAMES.slice(0, 3))
  expect(Object.values(await box.outcomes())).toEqual(['passed', 'failed', 'passed', null])
})

test('a runner that was told to stop at a failure is not started again', async () => {
  const box = RUNNERS.Mocha.create()
  await box.attempt('run -- mocha --bail', {env: {FAIL: 'data'}})
  expect(box.takeLog()).toEqual(['a', 'data'])
  expect(Object.values(await box.outcomes())).toEqual(['passed', 'failed', null, null])
})

test('when Jest bails out, the file that it was about to run is not blamed', async () => {
  const box = RUNNERS.Jest.create()
  // Jest gets as far as announcing that file only where its output is no pipe.
  await box.exec(['sh', '-c', '"$@" >output 2>&1', 'sh', ...samples('run --limit 3 -- jest -i --bail')], {
    env: {FAIL: 'data'},
  })
  expect(Object.values(await box.outcomes())).toEqual(['passed', 'failed', null, null])
})

test('a Jest file that fails to load is a failure', async () => {
  const box = javascriptProject({'a.test.js': "require('not-there')"})
  expect((await box.attempt('run -- jest')).code).toBe(1)
  expect(await box.outcomes()).toEqual({'a.test.js': 'error'})
})
