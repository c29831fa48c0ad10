import {once} from 'node:events'
import {readdirSync} from 'node:fs'
import {type AddressInfo, createServer} from 'node:net'
import {describe, expect, test} from 'vitest'
import {javascriptProject, versionsOf} from '../support/javascript'
import {inJunit, note, SLOW, slowJavascript, testOneStart} from '../support/one-start'

const HEADER = "const {test: it} = require('@playwright/test')"
const spec = (body: string) => `${HEADER}\nconst note = (word) => ${note("' + word + '")}\n${body}`
const config = (options: object) => ({'playwright.config.js': `module.exports = ${JSON.stringify(options)}`})
const GLOBAL = {'up.js': `module.exports = () => ${note('up')}`, 'down.js': `module.exports = () => ${note('down')}`}
const AROUND = {globalSetup: './up.js', globalTeardown: './down.js'}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const {port} = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

const port = await freePort()

describe.each(versionsOf('Playwright'))('$name', (version) => {
  testOneStart({
    create: () =>
      javascriptProject(
        {
          ...slowJavascript(HEADER),
          ...GLOBAL,
          ...config({
            ...AROUND,
            reporter: [['junit', {outputFile: 'out.xml'}]],
            webServer: {command: 'node server.js', url: `http://127.0.0.1:${port}`},
          }),
          'package.json': JSON.stringify({scripts: {pretest: 'echo pretest >> $RAN_LOG', test: 'playwright test'}}),
          'server.js': `${note('server')}
            require('node:http').createServer((_, response) => response.end()).listen(${port}, '127.0.0.1')`,
        },
        version,
      ),
    command: (workers) => `npm test -- --workers=${workers}`,
    once: ['pretest', 'server', 'up', 'down'],
    reports: (box) => [inJunit(box.read('out.xml'))],
  })

  test('time is held back for the other projects of a file, and for a file that the plan puts first', async () => {
    const projects = ['one', 'two', 'three'].map((name) => ({name}))
    const box = javascriptProject({...slowJavascript(HEADER), ...config({projects, fullyParallel: true})}, version)
    await box.run('run --dry-run -- playwright test')
    await box.record([{id: 'test/t14.test.js', outcome: 'failed'}])
    const {passed, deferred} = await box.json('run --budget 5s -- playwright test --workers=1')
    const log = box.takeLog()
    const ran = [...SLOW.slice(0, passed - 1), 't14']
    expect(log).toEqual([...ran, ...ran, ...ran])
    expect(deferred).toBeGreaterThanOrEqual(9)
  })

  test("retries, serial groups and helpers count for their spec file, and a failure's trace survives", async () => {
    const files = {
      ...config({retries: 1, use: {trace: 'retain-on-failure'}}),
      'a.spec.ts': "require('./shared.js')()",
      'shared.js': spec("module.exports = () => it('shared', () => it.expect(1).toBe(2))"),
      'b.spec.js': spec(`it.describe.serial('group', () => {
        it('flaky', ({}, {retry}) => it.expect(retry).toBe(1)); it('next', () => note('next')) })`),
      'c.spec.js': spec("it.skip('skipped', () => {})"),
      'd.spec.js': spec("it('deferred', () => note('deferred'))"),
    }
    const box = javascriptProject(files, version)
    const {code} = await box.attempt('run --limit 3 -- playwright test --workers=2 --reporter=json', {
      env: {PLAYWRIGHT_JSON_OUTPUT_NAME: 'out.json'},
    })
    expect([code, box.takeLog()]).toEqual([1, ['next']])
    expect(await box.json('inspect')).toMatchObject({flaky: [expect.anything()]})
    const outcomes = {'a.spec.ts': 'failed', 'b.spec.js': 'passed', 'c.spec.js': 'skipped', 'd.spec.js': null}
    expect(await box.outcomes()).toEqual(outcomes)
    expect(box.read('out.json').match(/"title": "deferred"[^]*/)[0]).toContain('Deferred by samples')

    // Neither a dry run nor a file that fails to load takes anything away.
    box.write({'b.spec.js': "throw new Error('broken')"})
    expect(await box.attempt('run --dry-run -- playwright test')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('broken'),
    })
    expect(readdirSync(box.path('test-results'), {recursive: true}).join()).toMatch(/shared\W+trace\.zip/)
    expect((await box.attempt('run -- playwright test')).code).toBe(1)
    expect(await box.outcomes()).toEqual(outcomes)
  })

  test('a project that another needs runs whole, and a test that never ran has no result', async () => {
    const names = ['setup1', 'setup2', 'cleanup', 'a', 'b']
    const body = (name) => spec(`it('t', () => { note('${name}'); it.expect(process.env.FAIL).not.toBe('${name}') })`)
    const projects = [
      {name: 'setup', testMatch: 'setup?.spec.js', teardown: 'cleanup'},
      {name: 'cleanup', testMatch: 'cleanup.spec.js'},
      {name: 'main', testMatch: '?.spec.js', dependencies: ['setup']},
    ]
    const specs = Object.fromEntries(names.map((name) => [`${name}.spec.js`, body(name)]))
    const box = javascriptProject({...specs, ...GLOBAL, ...config({...AROUND, projects, workers: 1})}, version)
    const night = async (args, FAIL?) => {
      const {code} = await box.attempt(`run ${args}`, {env: {FAIL}})
      return [code, box.takeLog().join(' '), Object.values(await box.outcomes())]
    }
    expect(await night('-- playwright test', 'setup2')).toEqual([1, 'up setup1 setup2 cleanup down', [null, null]])
    expect(await night('--shard 1/50 -- playwright test')).toEqual([0, 'up down', [null, null]])
    const [code, , outcomes] = await night('-- playwright test -x --repeat-each=2', 'a')
    expect([code, outcomes]).toEqual([1, ['failed', null]])
    box.write({'a.spec.js': body('a').replace("it('t'", "it.only('t'")})
    expect(await night('-- playwright test')).toEqual([0, 'up setup1 setup2 a cleanup down', ['passed', null]])
    expect((await night('--limit 1 -- playwright test --project=setup'))[1]).toBe('up setup1 cleanup down')
  })
})

test.each([
  ["config.version = '1.39.0'", 'Playwright 1.39.0 is too old'],
  ['for (const test of suite.allTests()) delete test._requireFile', 'cannot drive Playwright 1.'],
])('a Playwright that cannot be driven is refused before any test runs: %s', async (disguise, message) => {
  const box = javascriptProject({
    'a.spec.js': spec("it('a', () => note('a'))"),
    'disguise.js': `module.exports = class { onBegin(config, suite) { ${disguise} } }`,
  })
  const {code, stderr} = await box.attempt('run -- playwright test --reporter=./disguise.js')
  expect([code, stderr, box.takeLog()]).toEqual([2, expect.stringContaining(message), []])
})
