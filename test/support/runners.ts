// The same small suite for each runner. A test notes its name in ran.log, and misbehaves as variables tell it to:
// FAIL, HANG and KILL each name a test.
import {javascriptProject} from './javascript'
import {buildScript, gradleProject, mavenProject, method, pom, SHOP, testClass} from './jvm'
import {isMatrix} from './quick'
import {cargoProject, crate, rustTest} from './rust'
import {Sandbox} from './sandbox'

const SUPPORT = `const fs = require('node:fs')
module.exports = async (name) => {
  fs.appendFileSync(process.env.RAN_LOG, name + '\\n')
  if (process.env.FAIL === name) throw new Error('it failed')
  if (process.env.KILL === name) process.kill(process.pid, 'SIGKILL')
  if (process.env.HANG !== name) return
  const stubborn = require('node:child_process').spawn('sh', ['-c', 'trap "" TERM; echo $$ >> pids; exec sleep 600'], {detached: true, stdio: 'ignore'})
  stubborn.unref()
  fs.appendFileSync('pids', process.pid + '\\n')
  await new Promise((resolve) => setTimeout(resolve, 600_000))
}`

/** Situation 17: one name is part of another, and some mean something in a pattern. */
export const NAMES = ['a', 'data', 'f(ail)', 'x[1]']

function javascript(header: string, command: string, config = {}) {
  const file = (name) => `test/${name}.test.js`
  const tests = NAMES.map((name) => [
    file(name),
    `${header}\nit('${name}', () => require('../support.cjs')('${name}'))`,
  ])
  return {
    command,
    id: file,
    create: (version?) => javascriptProject({'support.cjs': SUPPORT, ...Object.fromEntries(tests), ...config}, version),
  }
}

const goTest = (name, index) => `func Test${index % 2 ? 'AB' : 'A'}(t *testing.T) { shop.Act(t, "${name}") }`
const goFile = (from) =>
  `package p\nimport ("testing"; "example.com/shop")\n${NAMES.slice(from, from + 2)
    .map(goTest)
    .join('\n')}\n`
const GO = {
  'go.mod': 'module example.com/shop\ngo 1.21\n',
  'shop.go': `package shop
import ("fmt"; "os"; "testing"; "time")
func note(file string, text any) { f, _ := os.OpenFile(file, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644); fmt.Fprintln(f, text); f.Close() }
func Act(t *testing.T, name string) {
  note(os.Getenv("RAN_LOG"), name)
  if os.Getenv("FAIL") == name { t.Run("inner", func(t *testing.T) { t.Fatal("it failed") }) }
  if os.Getenv("KILL") == name { os.Exit(9) }
  if os.Getenv("HANG") == name { note("../pids", os.Getpid()); time.Sleep(9 * time.Minute) }
}`,
  'one/one_test.go': goFile(0),
  'two/two_test.go': goFile(2),
}

const PYTHON = `import os, signal, subprocess, time, pytest
@pytest.mark.parametrize("name", ${JSON.stringify(NAMES)})
def test(name):
    print(name, file=open(os.environ["RAN_LOG"], "a"), flush=True)
    assert os.environ.get("FAIL") != name, "it failed"
    if os.environ.get("KILL") == name: os.kill(os.getpid(), signal.SIGKILL)
    if os.environ.get("HANG") == name:
        subprocess.run('(trap "" TERM; sleep 600 >/dev/null 2>&1 & echo $! >> pids)', shell=True, start_new_session=True)
        time.sleep(600)`

/** Each of Surefire's default names, in two modules, and a third with no test. */
const CLASSES = ['ATest', 'ATests', 'FailTestCase', 'TestX']
export const MODULES = ['one', 'two', 'none']
export const classOf = (name) => `shop.${CLASSES[NAMES.indexOf(name)]}`
export const classes = (junit = 5) =>
  Object.assign(
    {'one/src/main/java/shop/Shop.java': SHOP},
    ...NAMES.map((name, index) => testClass(CLASSES[index], method(name), {module: MODULES[index >> 1], junit})),
  )

/** Both binaries have the same names. */
const rustTests = (from) =>
  `#[cfg(test)] mod tests { ${rustTest('a', NAMES[from])} ${rustTest('ab', NAMES[from + 1])} }`
const RUST = {
  ...crate('one'),
  ...crate('two'),
  'crates/one/src/lib.rs': rustTests(0),
  'crates/two/src/lib.rs': rustTests(2),
}
const rust = (command, needs, failureCode) => ({
  command,
  needs,
  failureCode,
  id: (name) => `${NAMES.indexOf(name) < 2 ? 'one' : 'two'}::tests::${NAMES.indexOf(name) % 2 ? 'ab' : 'a'}`,
  create: (version?) => cargoProject(RUST, version),
})

export const RUNNERS = {
  pytest: {
    command: '-- pytest',
    id: (name) => `test_a.py::test[${name}]`,
    create: () => new Sandbox({'test_a.py': PYTHON}),
  },
  Jest: javascript('', '-- jest --runInBand --testTimeout=600000'),
  Vitest: javascript('', '-- vitest run --globals --maxWorkers=1 --testTimeout=600000'),
  Mocha: javascript('', '-- mocha', {'.mocharc.json': '{"spec": "test/*.test.js", "timeout": 0}'}),
  'node:test': javascript("const {it} = require('node:test')", '-- node --test --test-concurrency=1'),
  Playwright: javascript(
    "const {test: it} = require('@playwright/test')",
    '-- playwright test --workers=1 --timeout=0',
  ),
  Go: {
    command: '-- go test -p 1 ./...',
    needs: 'go',
    id: (name) =>
      `example.com/shop/${NAMES.indexOf(name) < 2 ? 'one' : 'two'}::Test${NAMES.indexOf(name) % 2 ? 'AB' : 'A'}`,
    create: () => new Sandbox(GO),
  },
  Maven: {
    command: '-- mvn -B test',
    needs: 'mvn',
    isHeavy: true,
    id: classOf,
    create: (version?) =>
      mavenProject(
        {
          ...pom({modules: MODULES, junit: version?.junit, surefire: version?.configuration}),
          ...classes(version?.junit),
        },
        version,
      ),
  },
  Gradle: {
    command: '-- gradle test',
    needs: 'gradle',
    isHeavy: true,
    id: classOf,
    create: (version?) => gradleProject({...buildScript({modules: MODULES}), ...classes()}, version),
  },
  Cargo: rust('-- cargo test -- --test-threads=1', 'cargo', 101),
  nextest: rust('-- cargo nextest run -j 1', 'cargo-nextest', 100),
  'any command': {
    command: '-- node one.cjs {ids}',
    id: (name) => name,
    create: () =>
      new Sandbox({
        'support.cjs': SUPPORT,
        'one.cjs': "require('./support.cjs')(process.argv[2])",
        'names.txt': NAMES.join('\n'),
        'samples.config.json': '{"listCommand": "cat names.txt"}',
      }),
  },
}

/** Each run of a heavy one starts several JVMs, so `npm test` leaves most of their tests to the matrix. */
export const isTestedHere = (runner: string) => !RUNNERS[runner].isHeavy || isMatrix
