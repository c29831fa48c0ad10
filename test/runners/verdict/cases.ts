// Ordinary suites and command lines, from each runner's own list of options. A case adds its files to the runner's small
// suite (support/runners.ts), whose tests are a, data, f(ail) and x[1]. FAIL names one that fails.
import {note} from '../../support/one-start'

export interface Case {
  command: string
  files?: Record<string, string>
  fails?: string
  /** The plain command stops early, or draws by lot, so it may run fewer tests than `samples` does. */
  stops?: true
  /** It is red only as a whole. */
  threshold?: true
  /** It is in `npm test`. The others are in `npm run test:matrix`. */
  core?: true
  /** It needs no JUnit 5, which the oldest Surefire does not know. */
  junit?: 4
  /** The edition of Rust that it needs. */
  edition?: number
}

const script = (scripts: object) => ({'package.json': JSON.stringify({scripts})})
const body = (name: string) => `() => require('../support.cjs')('${name}')`
const odd = (header = '') => ({"test/é 'o' $d+d*.test.js": `${header}\nit('odd', ${body('odd')})`})
/** Fails at its first try in each process. */
const flaky = `async () => { await require('../support.cjs')('flaky'); if (!globalThis.tried) { globalThis.tried = 1; throw new Error() } }`
/** The last file alone covers lib.js, and with `half` only half of it. */
const covered = (header = '', half = false) => ({
  'lib.js': 'exports.a = () => {\n  return 1\n}\nexports.b = () => {\n  return 2\n}\n',
  'test/data.test.js': `${header}\nconst lib = require('../lib.js')\nit('data', () => { lib.a(); return require('../support.cjs')('data') })`,
  'test/z.test.js': `${header}\nconst lib = require('../lib.js')\nit('z', () => { ${half ? '' : 'lib.b();'} ${note('z')} })`,
})
const NODE = "const {it, describe, before} = require('node:test')"
const PLAYWRIGHT = "const {test: it} = require('@playwright/test')"
const JEST_THRESHOLD = {
  'jest.config.js': "module.exports = {collectCoverageFrom: ['lib.js'], coverageThreshold: {global: {functions: 100}}}",
}
const VITEST_COVERAGE = '--coverage.enabled --coverage.include=lib.js --coverage.thresholds.functions=100'
const esm = (files: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      text
        .replace("const lib = require('../lib.js')", "import * as lib from '../lib.js'")
        .replaceAll('exports.', 'export const '),
    ]),
  )

const python = (text: string) =>
  `import os, pytest\ndef note(name): print(name, file=open(os.environ["RAN_LOG"], "a"))\n${text}`
const PYTHON_COVERED = (b: string) => ({
  'lib.py': 'def a():\n    return 1\ndef b():\n    return 2\n',
  'test_b.py': python(`import lib\ndef test_a(): lib.a(); note("lib a")\ndef test_b(): ${b}; note("lib b")`),
})
const go = (text: string, imports = '') => `package p\nimport ("testing"; "example.com/shop"${imports})\n${text}\n`

export const CASES: Record<string, Case[]> = {
  pytest: [
    {command: 'pytest -k data', fails: 'a'},
    {command: 'pytest --deselect test_a.py::test[data] --junitxml=out.xml -o junit_family=legacy', fails: 'a'},
    {command: 'pytest -x', fails: 'a', stops: true, core: true},
    {command: 'pytest -p xdist.plugin -n 2 --maxfail=1', fails: 'a', stops: true},
    {command: 'pytest -m slow', files: {'test_b.py': python('@pytest.mark.slow\ndef test_b(): note("slow")')}},
    {command: 'pytest -k nothing'},
    {command: 'pytest -p pytest_rerunfailures --reruns 1', fails: 'data'},
    {command: 'pytest -p pytest_split.plugin --splits 2 --group 2'},
    {command: 'pytest -p pytest_randomly', fails: 'x[1]'},
    {command: 'pytest --continue-on-collection-errors', files: {'test_b.py': 'import nope'}},
    {command: 'pytest --doctest-modules', files: {'lib.py': '"""\n>>> 1\n2\n"""'}},
    {
      command: 'pytest -p pytest_cov.plugin --cov=lib --cov-fail-under=100',
      files: PYTHON_COVERED('lib.b()'),
      core: true,
    },
    {
      command: 'pytest -p pytest_cov.plugin --cov=lib --cov-fail-under=100 -p xdist.plugin -n 2',
      files: PYTHON_COVERED('lib.b()'),
    },
    {
      command: 'pytest -p pytest_cov.plugin --cov=lib --cov-fail-under=100',
      files: PYTHON_COVERED('1'),
      threshold: true,
      core: true,
    },
    {command: 'pytest', files: {"sub dir/test_é'$x.py": python('def test_odd(): note("odd")')}},
  ],
  Jest: [
    {command: 'jest -i -t data', fails: 'a', core: true},
    {command: 'jest -i --testPathIgnorePatterns data', fails: 'a'},
    {command: 'jest -i --findRelatedTests test/a.test.js test/data.test.js'},
    {command: 'jest -i --passWithNoTests nothing'},
    {command: 'jest -i nothing'},
    {command: 'jest -i --bail', fails: 'a', stops: true},
    {command: 'jest -i --reporters=default --json --outputFile=out.json', files: odd(), fails: 'odd'},
    {command: 'jest -i', files: {'test/z.test.js': `jest.retryTimes(1); it('z', ${flaky})`}},
    {command: 'jest -i', files: {'test/z.test.js': `beforeAll(() => { throw 1 }); it('z', ${body('z')})`}},
    {command: 'jest -i --testFailureExitCode=7', fails: 'data'},
    {
      command: 'jest -i --selectProjects two',
      files: {
        'jest.config.js':
          "module.exports = {projects: [{displayName: 'one'}, {displayName: 'two', testMatch: ['**/*a.test.js']}]}",
      },
    },
    {command: 'jest -i --coverage', files: {...covered(), ...JEST_THRESHOLD}},
    {command: 'jest -i --coverage', files: {...covered('', true), ...JEST_THRESHOLD}, threshold: true},
  ],
  Vitest: [
    {command: 'vitest run --globals --shard=1/2', core: true},
    {command: 'vitest run --globals -t data', fails: 'a'},
    {command: 'vitest run --globals --exclude **/data*', fails: 'data'},
    {command: 'vitest run --passWithNoTests nothing'},
    {command: 'vitest run nothing'},
    {command: 'vitest run --globals --bail=1 --no-file-parallelism', fails: 'a', stops: true},
    {command: 'vitest run --globals --retry=1', files: {'test/z.test.js': `it('z', ${flaky})`}},
    {command: 'vitest run --globals --reporter=junit --outputFile=out.xml --pool=threads', files: odd(), fails: 'odd'},
    {
      command: 'vitest run --globals',
      files: {
        'test/z.test.js':
          "it('z', () => { Promise.reject(new Error()); return new Promise((r) => setTimeout(r, 50)) })",
      },
    },
    {command: `vitest run --globals ${VITEST_COVERAGE}`, files: esm(covered())},
    {command: `vitest run --globals ${VITEST_COVERAGE}`, files: esm(covered('', true)), threshold: true},
  ],
  Mocha: [
    {command: 'mocha --grep data', fails: 'a', core: true},
    {command: 'mocha --fgrep data --invert --parallel', fails: 'data'},
    {command: 'mocha --ignore test/a.test.js --sort', fails: 'a'},
    {command: 'mocha --grep nothing --fail-zero'},
    {command: 'mocha --bail', fails: 'a', stops: true, core: true},
    {command: 'mocha --retries 1', files: {'test/z.test.js': `it('z', ${flaky})`}},
    {command: 'mocha', files: {'test/z.test.js': `describe('z', () => it.only('z', ${body('z')}))`}, fails: 'a'},
    {
      command: 'mocha',
      files: {'test/b.test.js': `describe('b', () => { before(() => { throw new Error() }); it('b', ${body('b')}) })`},
    },
    {command: 'mocha --forbid-pending', files: {'test/z.test.js': "it('later')"}},
    {command: 'mocha --file first.js', files: {'first.js': `it('first', () => ${note('first')})`}},
    {command: 'mocha --delay', files: {'test/z.test.js': `setTimeout(() => { it('z', ${body('z')}); run() }, 50)`}},
    {command: 'mocha -R json -O output=out.json', files: odd(), fails: 'odd'},
    {command: 'c8 --include lib.js --100 mocha', files: covered(), core: true},
    {command: 'c8 --include lib.js --100 mocha', files: covered('', true), threshold: true},
    {
      command: 'npm test',
      files: {
        ...covered(),
        ...script({test: 'nyc --include lib.js mocha', posttest: 'nyc check-coverage --functions 100'}),
      },
    },
  ],
  'node:test': [
    {command: 'node --test --test-shard=2/2', fails: 'x[1]', core: true},
    {command: 'node --test --test-name-pattern data', fails: 'a'},
    {
      command: 'node --test --test-only',
      files: {'test/z.test.js': `${NODE}\nit('z', {only: true}, ${body('z')})`},
      fails: 'a',
    },
    {command: 'node -r ./first.cjs --test test/a.test.js test/data.test.js', files: {'first.cjs': ''}, core: true},
    {command: 'node --test --test-force-exit --test-concurrency=2', fails: 'data'},
    {command: 'node --test --test-reporter=junit --test-reporter-destination=out.xml', files: odd(NODE), fails: 'odd'},
    {command: 'node --test', files: {'test/z.test.js': `${NODE}\nit('z', {todo: true}, ${body('z')})`}, fails: 'z'},
    {
      command: 'node --test',
      files: {'test/z.test.js': `${NODE}\ndescribe('z', () => { before(() => { throw 1 }); it('z', () => {}) })`},
    },
    {command: 'c8 --include lib.js --100 node --test', files: covered(NODE)},
  ],
  Playwright: [
    {command: 'playwright test --shard=1/2 --workers=1'},
    {command: 'playwright test --grep-invert data --workers=1', fails: 'data'},
    {command: 'playwright test --pass-with-no-tests nothing'},
    {command: 'playwright test -x --workers=1', fails: 'a', stops: true, core: true},
    {
      command: 'playwright test --retries=1 --repeat-each=2 --reporter=line,junit',
      files: odd(PLAYWRIGHT),
      fails: 'odd',
    },
    {
      command: 'playwright test --project=two --workers=1',
      files: {
        'playwright.config.js': "module.exports = {projects: [{name: 'one'}, {name: 'two', testMatch: /a.test/}]}",
      },
    },
    {
      command: 'playwright test --workers=1',
      files: {
        'shared.js': `${PLAYWRIGHT}\nmodule.exports = () => it('shared', () => require('./support.cjs')('shared'))`,
        'test/b.test.js': `${PLAYWRIGHT}\nit('b', ${body('b')}); require('../shared.js')()`,
      },
      fails: 'shared',
    },
  ],
  Go: [
    {command: 'go test -count=1 -run AB ./...', fails: 'a', core: true},
    {command: 'go test -count=2 -skip AB -v ./...', fails: 'a'},
    {command: 'go test -count=1 -failfast -p 1 ./...', fails: 'a', stops: true},
    {command: 'go test -count=1 -shuffle=on -cover ./one', fails: 'data'},
    {
      command: 'go test -count=1 -tags slow ./...',
      files: {'two/slow_test.go': `//go:build slow\n${go('func TestSlow(t *testing.T) { shop.Act(t, "slow") }')}`},
      fails: 'slow',
    },
    {
      command: 'go test -count=1 -short ./...',
      files: {'two/main_test.go': 'package p\nimport "testing"\nfunc TestMain(m *testing.M) {}\n'},
    },
    {
      command: 'go test -count=1 ./...',
      files: {
        'two/main_test.go':
          'package p\nimport ("os"; "testing")\nfunc TestMain(m *testing.M) { m.Run(); os.Exit(3) }\n',
      },
    },
    {
      command: 'go test -count=1 ./...',
      files: {
        'two/fuzz_test.go': go(
          'func FuzzA(f *testing.F) { f.Add(1); f.Fuzz(func(t *testing.T, n int) { shop.Act(t, "seed") }) }',
        ),
      },
      fails: 'seed',
    },
  ],
}
