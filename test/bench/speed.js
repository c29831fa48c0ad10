// npm run bench [-- PART…]: what samples costs, as ratios measured side by side. Exits 1 if a target is missed.
const {cpSync, rmSync, statSync, writeFileSync} = require('node:fs')
const {cpus} = require('node:os')
const path = require('node:path')
const {pathToFileURL} = require('node:url')
const {open} = require('../..')
const {SourceFiles} = require('../../dist/src/changes/source-files')
const {learn} = require('../../dist/src/operations/footprints')
const {Project} = require('../../dist/src/operations/project')
const {launchBrowser} = require('../support/browser')
const {compare, FLOOR} = require('./compare')
const {slowNight} = require('./slow-nights')
const {suite} = require('./suites')
const {printTable} = require('./table')
const {samples, workspace} = require('./workspace')

const rows = []

/** `most` is the target for the ratio, and `mostMegabytes` for the memory. */
function report(work, ratio, of, {most = Infinity, megabytes, mostMegabytes = Infinity} = {}) {
  const missed = ratio > most || megabytes > mostMegabytes
  if (missed) process.exitCode = 1
  const target = [most < Infinity && `≤ ${most}`, mostMegabytes < Infinity && `≤ ${mostMegabytes} MB`]
    .filter(Boolean)
    .join(', ')
  rows.push([
    work,
    `${ratio.toFixed(2)} ${of}`,
    megabytes ? `${Math.round(megabytes)} MB` : '',
    `${target}${missed ? ' MISSED' : ''}`,
  ])
}

const range = (count) => Array.from({length: count}, (_, index) => index)
const suiteOf = (size) =>
  range(size).map(
    (index) => `tests/area_${Math.floor(index / 2500)}/test_module_${Math.floor(index / 50)}.py::test_case_${index}`,
  )
const resultsOf = (ids) =>
  ids.map((id, index) => ({
    id,
    outcome: index % 500 === 499 ? 'failed' : 'passed',
    durationMs: 20 + ((index * 37) % 900),
  }))
const on = (state, ...args) => ({state, command: samples(...args, '--db', 'state.db')})

function history(space, name, work) {
  const library = open({root: space.root, db: path.join(space.root, name)})
  work(library)
  library.close()
}

/** Each test has three results. The plan takes a quarter of the suite, and the report holds all of it. */
function suiteWorkspace(size) {
  const tests = suiteOf(size)
  const space = workspace({
    'tests.txt': tests.join('\n'),
    'results.json': JSON.stringify(resultsOf(tests)),
  })
  const budget = (size * 470) / 4
  history(space, 'history.db', (library) => {
    for (let run = 0; run < 3; run++) {
      library.plan({tests, budget})
      library.record(resultsOf(tests))
    }
    const night = library.plan({budget: 2 * budget}).tests.slice(0, 2000)
    writeFileSync(path.join(space.root, 'night.json'), JSON.stringify(resultsOf(night.map(({id}) => id))))
  })
  const plan = ['plan', 'tests.txt', '--budget', `${budget}ms`]
  return {
    space,
    cases: {
      'first plan': on(null, ...plan),
      plan: on('history.db', ...plan),
      record: on('history.db', 'record', 'results.json'),
    },
  }
}

/** Each file has 50 empty tests. */
function pytestWorkspace(files) {
  const source = range(50)
    .map((index) => `def test_${index}(): pass`)
    .join('\n')
  return workspace({
    'pytest.ini': '[pytest]\n',
    ...Object.fromEntries(range(files).map((index) => [`tests/test_${index}.py`, source])),
  })
}

const PARTS = {
  pytest() {
    const space = pytestWorkspace(200)
    const ours = (db) => samples('run', '--db', db, '--hash-files', '--', 'pytest', '-q')
    const split = ['pytest', '-q', '-p', 'pytest_split.plugin']
    for (const command of [ours('history.db'), ours('history.db'), [...split, '--store-durations']]) space.time(command)
    const cases = {
      plain: {command: ['pytest', '-q']},
      '`samples run --hash-files`': {state: 'history.db', command: ours('state.db')},
      'pytest-split, storing durations': {command: [...split, '--splits=1', '--group=1', '--store-durations']},
      'pytest-ranking': {command: ['pytest', '-q', '-p', 'pytest_ranking.plugin', '--rank']},
    }
    const {plain, ...others} = compare(space, cases, 9)
    for (const [name, {ms, megabytes}] of Object.entries(others)) {
      report(`${name}, 10,000 trivial tests`, ms / plain.ms, '× plain pytest', {
        most: name.includes('samples') ? 1.2 : Infinity,
        megabytes,
      })
    }
  },

  runners() {
    // So many tests that each suite takes about 5 s.
    const sizes = {pytest: 13, Jest: 11, Vitest: 9, Mocha: 14, 'node:test': 12, Playwright: 12, Go: 14}
    for (const [runner, size] of Object.entries(sizes)) {
      const {space, command} = suite(runner, size)
      const ours = (db) => samples('run', '--db', db, '--', ...command(1))
      space.time(ours('history.db'))
      const cases = {plain: {command: command(1)}, run: {state: 'history.db', command: ours('state.db')}}
      const {plain, run} = compare(space, cases, 3)
      const work = `\`samples run\`, ${runner}, a suite of ${(plain.ms / 1000).toFixed(1)} s`
      report(work, run.ms / plain.ms, '× the plain command', {most: 1.1})
    }
  },

  deferred() {
    const space = pytestWorkspace(600)
    const spent = (db) => samples('run', '--db', db, '--budget', '0', '--', 'pytest', '-q')
    space.time(spent('history.db'))
    const {plain, ours} = compare(
      space,
      {plain: {command: ['pytest', '--collect-only', '-q']}, ours: {state: 'history.db', command: spent('state.db')}},
      3,
    )
    report('`samples run` with a spent budget, 30,000 tests', ours.ms / plain.ms, '× `pytest --collect-only`', {
      most: 1.6,
      megabytes: ours.megabytes,
    })
  },

  small() {
    const {space, cases} = suiteWorkspace(1000)
    const {floor, ...others} = compare(space, {floor: FLOOR, ...cases, inspect: on('history.db', 'inspect')}, 75)
    console.error(`The floor is ${Math.round(floor.ms)} ms and ${Math.round(floor.megabytes)} MB.`)
    for (const [name, {ms, megabytes}] of Object.entries(others))
      report(`${name}, 1,000 tests`, ms / floor.ms, '× the floor', {most: 1.2, megabytes})
  },

  large() {
    const {space, cases} = suiteWorkspace(100_000)
    const night = {'record of 2,000 results': on('history.db', 'record', 'night.json')}
    // The first plan writes a row for every test, as a record of all does.
    const most = {'first plan': 10, plan: 6, 'record of 2,000 results': 4, record: 10}
    const {floor, ...others} = compare(space, {floor: FLOOR, ...cases, ...night}, 11)
    for (const [name, {ms, megabytes}] of Object.entries(others)) {
      report(`${name}, 100,000 tests`, ms / floor.ms, '× the floor', {most: most[name], megabytes, mostMegabytes: 300})
    }
  },

  million() {
    const [large, million] = [100_000, 1_000_000].map(suiteWorkspace)
    for (const [name, whole] of Object.entries(million.cases)) {
      const times = compare(million.space, {tenth: {...large.cases[name], space: large.space}, whole}, 3)
      report(`${name}, 1,000,000 tests`, times.whole.ms / times.tenth.ms, '× 100,000', {
        most: 12,
        megabytes: times.whole.megabytes,
        mostMegabytes: 2000,
      })
    }
  },

  history() {
    const tests = suiteOf(1000)
    const space = workspace({'tests.txt': tests.join('\n')})
    for (const runs of [1, 1000]) {
      history(space, `${runs}.db`, (library) => {
        for (let run = 0; run < runs; run++)
          library.record(resultsOf(library.plan({tests, limit: 250}).tests.map(({id}) => id)), {runId: `job-${run}`})
      })
    }
    const {young, old} = compare(
      space,
      {young: on('1.db', 'plan', 'tests.txt'), old: on('1000.db', 'plan', 'tests.txt')},
      25,
    )
    report('plan after 1,000 runs', old.ms / young.ms, '× after one', {most: 1.2, megabytes: old.megabytes})
  },

  footprints() {
    const tests = suiteOf(10_000)
    const functions = range(100).map((index) => `def function_${index}():\n    return 1\n`)
    const files = range(200).map((index) => `src/module_${index}.py`)
    const space = workspace({
      'tests.txt': tests.join('\n'),
      ...Object.fromEntries(files.map((file) => [file, functions.join('')])),
    })
    const at = (name) => path.join(space.root, name)
    for (const name of ['plain.db', 'learnt.db'])
      history(space, name, (library) =>
        library.record(resultsOf(library.plan({tests, budget: 'off'}).tests.map(({id}) => id))),
      )
    // 200 functions for each test, scattered over all 20,000.
    const scatter = (test, index) => (Math.imul(test * 200 + index + 1, 2654435761) >>> 8) % 20_000
    const footprintOf = ({position}) => [
      range(200)
        .map((index) => scatter(position, index))
        .map((n) => `${files[n % 200]}::function_${Math.floor(n / 200)}`),
    ]
    const project = new Project(space.root, {db: at('learnt.db')}, {warn: console.warn})
    project.store.write((transaction) =>
      learn(
        transaction,
        new SourceFiles(space.root),
        'traced',
        new Map(transaction.views.listed().map((test) => [test, footprintOf(test)])),
      ),
    )
    project.close()
    writeFileSync(at(files[0]), functions.join('').replaceAll('return 1', 'return 2'))
    const cases = {
      plain: on('plain.db', 'plan', 'tests.txt'),
      learnt: on('learnt.db', 'plan', 'tests.txt', '--affected'),
    }
    const {plain, learnt} = compare(space, cases, 5)
    const work = '10,000 footprints of 200 functions'
    report(`${work}, in the file`, (statSync(at('learnt.db')).size - statSync(at('plain.db')).size) / 1e6, 'MB added', {
      most: 10,
    })
    report(`${work}, in a plan with 100 changes`, (learnt.ms - plain.ms) / 1000, 's added', {
      most: 1,
      megabytes: learnt.megabytes,
    })
  },

  sync() {
    const space = workspace()
    const at = (name) => path.join(space.root, name)
    space.time(['git', 'init', '--bare', 'before.git'])
    // The most nights that the remote holds before it is compacted. The last is yet to be pushed.
    for (let night = 0; night < 14; night++) {
      if (night === 13) space.time(samples('sync', 'before.git', '--db', 'history.db'))
      slowNight(at('history.db'), Date.now() - (14 - night) * 86_400_000, night)
    }
    space.time(samples('reset', 'nothing', '--db', 'history.db')) // Brings the views up to the log.
    const prepare = () => {
      rmSync(at('remote.git'), {recursive: true, force: true})
      cpSync(at('before.git'), at('remote.git'), {recursive: true})
    }
    const {floor, ...others} = compare(
      space,
      {
        floor: FLOOR,
        'pushing a night': {...on('history.db', 'sync', 'remote.git'), prepare},
        'fetching all into a fresh job': {...on(null, 'sync', 'remote.git'), prepare},
      },
      7,
    )
    for (const [name, {ms, megabytes}] of Object.entries(others))
      report(`\`sync\`, ${name}`, ms / floor.ms, '× the floor', {most: 10, megabytes})
  },

  hashing() {
    const files = range(2000).map((index) => [
      `tests/test_${index}.py`,
      `# ${index}\n`.padEnd(8192, 'def test(): pass\n'),
    ])
    const tests = files.map(([file]) => `${file}::test`)
    const space = workspace({'tests.txt': tests.join('\n'), ...Object.fromEntries(files)})
    history(space, 'history.db', (library) => library.plan({tests, hashFiles: true}))
    const {floor, plain, hashed} = compare(
      space,
      {
        floor: FLOOR,
        plain: on('history.db', 'plan', 'tests.txt'),
        hashed: on('history.db', 'plan', 'tests.txt', '--hash-files'),
      },
      15,
    )
    report('`--hash-files`, 2,000 files of 8 KB', (hashed.ms - plain.ms) / floor.ms, '× the floor added', {
      most: 2,
      megabytes: hashed.megabytes,
    })
  },

  async page() {
    const {space} = suiteWorkspace(100_000)
    space.time(samples('inspect', '--db', 'history.db', '--html', 'page.html'))
    const browser = await launchBrowser()
    const page = await browser.newPage()
    const began = performance.now()
    await page.goto(pathToFileURL(path.join(space.root, 'page.html')).href)
    await page.getByText('100,000 of 100,000', {exact: true}).waitFor()
    await page.evaluate('new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))')
    report('opening the HTML page, 100,000 tests', (performance.now() - began) / 1000, 's', {most: 2})
    await browser.close()
  },
}

async function main() {
  const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)
  console.error(`Node ${process.versions.node} on ${cpus().length} × ${cpus()[0].model}`)
  for (const name of wanted) await PARTS[name]()
  printTable(['Work', 'Cost', 'Peak memory', 'Target'], rows)
}

main()
