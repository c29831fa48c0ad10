import {describe, expect, test} from 'vitest'
import {javascriptProject, versionsOf} from '../support/javascript'
import {inJunit, inLcov, SLOW, testOneStart, WAIT_MS} from '../support/one-start'
import {RUNNERS} from '../support/runners'

const NOTE = `import fs from 'node:fs'
  const note = (word) => fs.appendFileSync(process.env.RAN_LOG, word + '\\n')
  const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms))\n`

const config = (test: object) => ({'vitest.config.mjs': `export default ${JSON.stringify({test})}`})

const slowFiles = Object.fromEntries(
  SLOW.flatMap((name) => [
    [`src/${name}.js`, `export function ${name}() {\n  return '${name}'\n}\n`],
    [
      `test/${name}.test.js`,
      `${NOTE} import {${name}} from '../src/${name}.js'\nit('${name}', () => (note(${name}()), wait(${WAIT_MS})))`,
    ],
  ]),
)

describe.each(versionsOf('Vitest'))('$name', (version) => {
  const major = Number(version.name.split(' ')[1] ?? 4)
  const workers = (count: number) => `--maxWorkers=${count} ${major < 3 ? '--minWorkers=1' : ''}`

  testOneStart({
    create: () =>
      javascriptProject(
        {
          ...slowFiles,
          'package.json': JSON.stringify({scripts: {pretest: 'echo pretest >> $RAN_LOG', test: 'vitest --globals'}}),
          ...config({
            globalSetup: './up.mjs',
            reporters: ['default', ['junit', {outputFile: 'out.xml'}], ['json', {outputFile: 'out.json'}]],
            coverage: {enabled: true, reporter: ['lcovonly'], include: ['src/**'], all: false},
          }),
          'up.mjs': `${NOTE} export default () => (note('up'), () => note('down'))`,
        },
        version,
      ),
    command: (count) => `npm test -- ${workers(count)} --pool=${count > 1 ? 'forks' : 'threads --no-isolate'}`,
    once: ['pretest', 'up', 'down'],
    reports: (box) => [
      inJunit(box.read('out.xml')),
      JSON.parse(box.read('out.json')).testResults.map(({name}) => /(t\d\d)\.test/.exec(name)[1]),
      inLcov(box.read('coverage/lcov.info')),
    ],
  })

  test('a file is one test in all its projects, and errors outside of tests are its own', async () => {
    const projects = ['one', 'two'].map((name, index) => ({
      test: {name, globals: true, env: {NAME: name}, sequence: {groupOrder: index}, ...(index && {include: ['a.*']})},
    }))
    const box = javascriptProject(
      {
        ...(major < 3 ? {'vitest.workspace.json': JSON.stringify(projects)} : config({projects})),
        'a.test.js': `${NOTE} it('a', () => (note(process.env.NAME), expect(process.env.NAME).toBe('one')))`,
        'b.test.js': `${NOTE} it('b', () => (Promise.reject(new Error('stray')), wait(50)))`,
        'c.test.js': "describe('c', () => { beforeAll(() => { throw new Error('no') }); it('c', () => {}) })",
        'd.test.js': "it.skip('d', () => {})",
        'e.test.js': "it('e', () => {})",
      },
      version,
    )
    const {code, stdout} = await box.attempt(`run -- vitest ${workers(2)}`)
    expect([code, stdout]).toEqual([1, expect.stringMatching(/Test Files .*\(6\)/)])
    expect(box.takeLog().sort()).toEqual(['one', 'two'])
    expect(Object.values(await box.outcomes())).toEqual(['failed', 'error', 'error', 'skipped', 'passed'])
  })

  test('a shard is taken once, a lone worker is kept, and a dry run leaves the reports alone', async () => {
    const note = `${NOTE} it('notes its process', () => note(process.pid))`
    const box = javascriptProject(
      {
        ...Object.fromEntries([...'abcdef'].map((name) => [`${name}.test.js`, note])),
        ...config(major < 4 ? {poolOptions: {forks: {singleFork: true}}} : {isolate: false, maxWorkers: 1}),
        'coverage/kept': '',
      },
      version,
    )
    const command = '-- vitest --globals --pool=forks --shard=1/2 --reporter=junit --outputFile=out.xml'
    await box.run(`run --limit 2 ${command}`)
    const pids = box.takeLog()
    expect(pids).toEqual([pids[0], pids[0]])
    await box.run(`run --dry-run ${command} --coverage`)
    expect(Object.values(await box.outcomes())).toEqual(['passed', 'passed', null])
    expect([box.read('out.xml').match(/<testcase /g).length, box.has('coverage/kept')]).toEqual([2, true])
  })

  test('a file that --bail cuts short has no result', async () => {
    const box = javascriptProject(
      {
        'a.test.js': `${NOTE} it('a', async () => { while (!fs.existsSync('begun')) await wait(20); throw new Error() })`,
        'b.test.js': `${NOTE} it('b', () => fs.writeFileSync('begun', ''))
          for (let step = 0; step < 100; step++) it('waits', () => wait(100))`,
        'c.test.js': "it('c', () => {})",
      },
      version,
    )
    expect((await box.attempt(`run -- vitest --globals --bail=1 --testTimeout=60000 ${workers(2)}`)).code).toBe(1)
    expect(Object.values(await box.outcomes())).toEqual(['failed', null, null])
  })

  test('type tests take their turns too', async () => {
    const box = javascriptProject(
      {
        'tsconfig.json': '{"compilerOptions": {"types": [], "lib": ["es5"]}, "include": ["*.ts"]}',
        'globals.d.ts': 'declare function test(name: string, body: () => void): void',
        'a.test.js': "it('a', () => {})",
        'b.test-d.ts': "test('b', () => { const right: number = 1 })",
        'c.test-d.ts': "test('c', () => { const wrong: string = 1 })",
      },
      version,
    )
    expect((await box.attempt('run -- vitest --globals --typecheck.enabled')).code).toBe(1)
    expect(Object.values(await box.outcomes())).toEqual(['passed', 'passed', 'failed'])
  })
})

test('a Vitest that is too old is refused by name', async () => {
  const box = RUNNERS.Vitest.create()
  box.write({
    'old/package.json': '{"name": "vitest", "version": "0.34.6", "exports": {"./package.json": "./package.json"}}',
    'old/vitest.mjs': "await import(process.argv.at(-1).replace('--reporter=', ''))",
  })
  const {code, stderr} = await box.attempt('run --runner vitest -- node old/vitest.mjs')
  expect([code, stderr]).toEqual([2, expect.stringContaining('Vitest 0.34.6 is too old')])
})
