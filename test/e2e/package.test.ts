// Installs the package as users do, outside the checkout, and works with nothing but what was installed.
import {cpSync, readdirSync, readFileSync} from 'node:fs'
import {expect, test} from 'vitest'
import {names} from '../support/library'
import {pytestModule, pytestProject} from '../support/pytest'
import {isMatrix} from '../support/quick'
import {NAMES, RUNNERS} from '../support/runners'
import {lines, PROJECT, Sandbox} from '../support/sandbox'
import {sql} from '../support/sqlite'

const SQLITE = 'node_modules/better-sqlite3'
const BINDING = 'build/Release/better_sqlite3.node'

async function succeed(box: Sandbox, command: string | string[], options = {}) {
  const result = await box.exec(command, options)
  expect(result.code, result.stdout + result.stderr).toBe(0)
  return result.stdout
}

/** A repository of the project's files as they are now. Packing builds anew, which must not happen under other tests. */
async function repository() {
  const box = new Sandbox()
  const files = await succeed(box, 'git ls-files --cached --others --exclude-standard', {cwd: PROJECT})
  const deleted = lines(await succeed(box, 'git ls-files --deleted', {cwd: PROJECT}))
  for (const file of lines(files)) if (!deleted.includes(file)) cpSync(`${PROJECT}/${file}`, box.path(file))
  await succeed(box, 'git init --quiet')
  await succeed(box, 'git add .')
  await succeed(box, 'git -c user.name=test -c user.email=test@example.com commit --quiet --no-gpg-sign -m copy')
  return box
}

/** Offers the checkout's compiled SQLite to better-sqlite3's installer, which spares minutes of compiling. */
async function prebuilt() {
  const box = new Sandbox()
  const {version} = JSON.parse(readFileSync(`${PROJECT}/${SQLITE}/package.json`, 'utf8'))
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`
  await succeed(box, ['tar', '-czf', name, '-C', `${PROJECT}/${SQLITE}`, BINDING])
  return {npm_config_better_sqlite3_local_prebuilds: box.root, npm_config_prefer_offline: 'true'}
}

const SOURCES = {
  async 'npm pack'(repo: Sandbox) {
    await succeed(repo, ['ln', '-s', `${PROJECT}/node_modules`])
    return repo.path(lines(await succeed(repo, 'npm pack --silent')).at(-1))
  },
  'a git URL': async (repo: Sandbox) => `git+file://${repo.root}`,
}

const PROGRAM = `import {open, SamplesError, type Plan, type Summary} from 'samples'
const samples = open({db: ':memory:'})
const plan: Plan = samples.plan({tests: ['a', {id: 'b'}], limit: 1})
samples.record([{id: plan.tests[0].id, outcome: 'passed'}])
const {tests, neverRun}: Summary = samples.summary()
try {
  // @ts-expect-error There is no such order.
  samples.plan({order: 'alphabetical'})
} catch (error) {
  console.log(tests, neverRun, samples.plan({limit: 1}).tests[0].id, error instanceof SamplesError)
}`

test.each(isMatrix ? Object.keys(SOURCES) : ['npm pack'])(
  'installed from %s, it rotates suites and has a typed library',
  async (source) => {
    const home = new Sandbox({'package.json': '{}', 'program.mts': PROGRAM})
    await succeed(home, ['npm', 'install', await SOURCES[source](await repository())], {
      env: {...(await prebuilt()), NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS},
    })
    const samples = (args: string) => [home.path('node_modules/.bin/samples'), ...args.split(' ')]

    const suite = names(4, 'test_')
    const python = pytestProject({'test_a.py': pytestModule(suite)})
    for (let run = 0; run < 3; run++) await succeed(python, samples('run --limit 2 --hash-files --affected -- pytest'))
    expect(python.takeLog()).toEqual([...suite, ...suite.slice(0, 2)])
    expect(await succeed(python, samples('inspect --html page.html'))).toContain('4 tests, 3 runs')
    expect(python.read('page.html')).toContain('test_04')

    // Both ship the same files, so the hooks are tried in one.
    for (const name of source === 'npm pack' ? ['Jest', 'Vitest', 'Mocha', 'node:test', 'Playwright'] : []) {
      const box = RUNNERS[name].create()
      for (let run = 0; run < 2; run++) await succeed(box, samples(`run --limit 2 --affected ${RUNNERS[name].command}`))
      expect(box.takeLog().sort(), name).toEqual(NAMES)
    }

    await succeed(home, 'tsc --strict --module nodenext program.mts')
    expect(await succeed(home, 'node program.mjs')).toBe('2 1 b true\n')

    const megabytes = Number.parseInt(await succeed(home, 'du -sm node_modules'))
    console.log(`Installed from ${source}: ${megabytes} MB.`)
    expect(megabytes).toBeLessThanOrEqual(45)
    sql(python.db, 'ALTER TABLE file_hash ADD extra TEXT')
    expect((await python.exec(samples('inspect'))).stderr).toContain('column "extra" is unexpected')

    const shipped = readdirSync(home.path('node_modules/samples'), {recursive: true})
    expect(shipped.filter((file) => /^(test|commands|docs|\.ci)\b|(?<!\.d)\.ts$/.test(file))).toEqual([])

    home.write({[`${SQLITE}/${BINDING}`]: 'for another machine'})
    const foreign = await python.exec(samples('inspect'))
    expect(foreign).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/not built for this system.*\n.*npm rebuild/),
    })
    home.remove(`${SQLITE}/build`)
    const missing = await python.exec(samples('plan --known'))
    expect(missing).toMatchObject({code: 3, stderr: expect.stringMatching(/was not built\.\n.*npm rebuild/)})
  },
  600_000,
)
