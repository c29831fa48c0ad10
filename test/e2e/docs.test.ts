// Runs the commands that the docs show, as they stand there. Those of ci.md and builds.md have tests of their own.
import {existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync} from 'node:fs'
import path from 'node:path'
import {expect, test} from 'vitest'
import {READERS} from '../../src/settings/settings'
import {pytestModule, pytestProject} from '../support/pytest'
import {BIN, lines, PROJECT} from '../support/sandbox'

const PAGES = ['README.md', ...readdirSync(`${PROJECT}/docs`).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
)
const read = (page: string) => readFileSync(`${PROJECT}/${page}`, 'utf8')
const blocks = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, text]) => text)

/** A project that has what the examples speak of. */
async function shop() {
  const box = pytestProject({
    'tests/test_cart.py': pytestModule(['test_empty', 'test_login']),
    'tests.txt': 'tests/test_cart.py::test_empty\ntests/test_cart.py::test_login',
    'results.json': '[{"id": "tests/test_cart.py::test_empty", "outcome": "passed"}]',
    'reports/a.json': '[{"id": "tests/test_cart.py::test_login", "outcome": "passed"}]',
    'checks/a.sh': 'true',
    'a.test.js': "import {test} from 'vitest'\ntest('a', () => {})",
  })
  mkdirSync(box.path('node_modules/.bin'), {recursive: true})
  symlinkSync(PROJECT, box.path('node_modules/samples'))
  symlinkSync(BIN, box.path('node_modules/.bin/samples'))
  symlinkSync(`${PROJECT}/node_modules/vitest`, box.path('node_modules/vitest'))
  symlinkSync(`${PROJECT}/node_modules/.bin/vitest`, box.path('node_modules/.bin/vitest'))
  box.env = {...box.env, PATH: `${box.path('node_modules/.bin')}:${box.env.PATH}`, CI_JOB_ID: '7'}
  await box.exec(['sh', '-c', 'git init -q && git init -q --bare remote.git && git remote add origin remote.git'])
  await box.run('record results.json --db shards/1/samples.db')
  await box.run('plan tests.txt')
  return box
}

const EXAMPLES = {
  'README.md': () =>
    blocks('README.md', 'sh')
      .flatMap(lines)
      .filter((line) => line.startsWith('samples')),
  'docs/runners.md': (page) => blocks(page, 'sh').flatMap(lines),
  'docs/commands.md': (page) => blocks(page, 'sh').flatMap(lines),
  'docs/formats.md': (page) => blocks(page, 'sh').flatMap(lines),
  'docs/database.md': (page) => blocks(page, 'sh').filter((block) => block.startsWith('samples')),
  'docs/inspect.md': (page) => read(page).match(/(?<=(\||,) `)samples [^`]+/g),
}

test.each(Object.keys(EXAMPLES))('the commands of %s work', async (page) => {
  const commands = EXAMPLES[page](page).filter((line) => !line.startsWith('#'))
  expect(commands.length).toBeGreaterThan(0)
  const box = await shop()
  for (const command of commands) {
    const {code, stderr} = await box.exec(['bash', '-o', 'pipefail', '-c', command])
    expect(code, `${command}\n${stderr}`).toBe(0)
  }
})

test("the queries of docs/database.md work in Python's SQLite", async () => {
  const box = await shop()
  await box.record([{id: 'tests/test_cart.py::test_empty', outcome: 'passed', durationMs: 120_000}])
  const script = `import json, sqlite3, sys
print(json.dumps([sqlite3.connect(sys.argv[1]).execute(query).fetchall() for query in sys.stdin.read().split(";")[:-1]]))`
  const {stdout} = await box.exec(['python', '-c', script, box.db], {input: blocks('docs/database.md', 'sql')[0]})
  expect(JSON.parse(stdout)).toEqual([
    [['tests/test_cart.py', 2, 120]],
    [['tests/test_cart.py::test_login', null, null]],
    [[1, expect.stringMatching(/^\d{4}-.*Z$/), 1, 0, 2]],
  ])
})

test('the example of the library prints what it says', async () => {
  const box = await shop()
  box.write({'example.mjs': blocks('docs/contract.md', 'js')[0]})
  expect((await box.exec('node example.mjs')).stdout).toBe('2\n')
})

test('the page of settings names them all, and its example works', async () => {
  for (const name of Object.keys(READERS)) expect(read('docs/settings.md')).toContain(`\`${name}\``)
  const box = await shop()
  box.write({'samples.config.json': blocks('docs/settings.md', 'json')[0]})
  expect((await box.json('plan tests.txt')).tests[0]).toMatchObject({
    id: expect.stringMatching(/login/),
    reason: 'always',
  })
})

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  for (const [, file, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
    const target = file ? path.join(path.dirname(page), file) : page
    expect(existsSync(`${PROJECT}/${target}`), target).toBe(true)
    const headings = read(target).match(/(?<=^#+ ).*/gm) ?? []
    if (anchor)
      expect(
        headings.map((text) =>
          text
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        ),
      ).toContain(anchor)
  }
})
