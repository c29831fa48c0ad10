// A suite of short tests for each runner.
const {symlinkSync} = require('node:fs')
const path = require('node:path')
const BUILDS = require('./builds')
const {ROOT, workspace} = require('./workspace')

const javascript = (header) => (waits) =>
  Object.fromEntries(
    waits.map((ms, index) => [
      `test/t${index}.test.js`,
      `${header}\nit('waits', () => new Promise((done) => setTimeout(done, ${ms})))`,
    ]),
  )
const python = (waits) => ({
  'test_a.py': `import time, pytest\n@pytest.mark.parametrize("ms", ${JSON.stringify(waits)})\ndef test(ms): time.sleep(ms / 1000)`,
})
const goTest = (ms, index) => `func TestA${index}(t *testing.T) { t.Parallel(); time.Sleep(${ms} * time.Millisecond) }`
const go = (waits) => ({
  'go.mod': 'module example.com/bench\ngo 1.21\n',
  'a/a_test.go': `package p\nimport ("testing"; "time")\n${waits.map(goTest).join('\n')}\n`,
})

/** The files for some waits, and the command for a number of workers. */
const SUITES = {
  pytest: [python, (workers) => `pytest -p xdist.plugin -n ${workers === 1 ? 0 : workers}`],
  Jest: [javascript(''), (workers) => `jest --maxWorkers=${workers} --workerIdleMemoryLimit=2GB`],
  Vitest: [javascript(''), (workers) => `vitest run --globals --maxWorkers=${workers}`],
  Mocha: [javascript(''), (workers) => (workers === 1 ? 'mocha' : `mocha --parallel --jobs=${workers}`)],
  'node:test': [
    javascript("const {it} = require('node:test')"),
    (workers) => `node --test --test-concurrency=${workers}`,
  ],
  Playwright: [
    javascript("const {test: it} = require('@playwright/test')"),
    (workers) => `playwright test --workers=${workers}`,
  ],
  Go: [go, (workers) => `go test -count=1 -parallel ${workers} ./...`],
}

/** A workspace with so many tests of 0.2 to 0.5 s, times `scale`. */
function suite(runner, tests, scale = 1) {
  const [files, command] = SUITES[runner] ?? BUILDS[runner]
  const waits = Array.from({length: tests}, (_, index) => scale * (200 + ((index * 37) % 300)))
  const space = workspace({'package.json': '{}', ...files(waits)})
  symlinkSync(path.join(ROOT, 'node_modules'), path.join(space.root, 'node_modules'))
  return {space, command: (workers) => command(workers).split(' ')}
}

module.exports = {RUNNERS: Object.keys(SUITES), BUILDS: Object.keys(BUILDS), suite}
