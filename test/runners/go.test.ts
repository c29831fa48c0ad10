import {beforeEach, expect, test} from 'vitest'
import {Filter} from '../../src/runners/go/filter'
import {fitting} from '../../src/runners/modules/fitting'
import {SLOW, testOneStart, WAIT_MS} from '../support/one-start'
import {NAMES, RUNNERS} from '../support/runners'
import {lines, Sandbox} from '../support/sandbox'
import {need} from '../support/toolchains'

const MODULE = {
  'go.mod': 'module m\ngo 1.21\n',
  'log/log.go': `package log
import ("fmt"; "os")
func Note(word string) { f, _ := os.OpenFile(os.Getenv("RAN_LOG"), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644); fmt.Fprintln(f, word); f.Close() }`,
}
const source = (...functions: string[]) => `package p
import ("flag"; "fmt"; "os"; "testing"; "time"; "m/log")
var _, _, _, _, _ = flag.Parse, fmt.Print, os.Exit, time.Sleep, log.Note
${functions.join('\n')}\n`
const goTest = (name: string, body = '') => `func Test${name}(t *testing.T) { log.Note("${name}"); ${body} }`

beforeEach((context) => void need('go', context))

testOneStart({
  create: () =>
    new Sandbox({
      ...MODULE,
      'p/p.go': `package p\n${SLOW.map((name) => `func ${name}() string { return "${name}" }`).join('\n')}\n`,
      'p/p_test.go': source(
        'func TestMain(m *testing.M) { log.Note("main"); m.Run() }',
        ...SLOW.map(
          (name) => `func Test_${name}(t *testing.T) { t.Parallel(); log.Note(${name}()); time.Sleep(${WAIT_MS}e6) }`,
        ),
      ),
    }),
  command: (workers) => `go test -parallel ${workers} -coverprofile=cover.out ./p`,
  once: ['main'],
  repeatsWhileUnknown: true,
  reports: (box) => [[...box.read('cover.out').matchAll(/p\.go:(\d+)\..* 1$/gm)].map(([, line]) => SLOW[+line - 2])],
})

test('Go keeps -run, -v and its own look, hashes test files, and fails for a package that does not build', async (context) => {
  need('go', context)
  const {create, id} = RUNNERS.Go
  const box = create()
  expect((await box.run('run --hash-files -- go test ./...')).stdout).toMatch(
    /^\? .*\[no test files\]\n(ok +\texample.com\/shop\/\w+\t[\d.]+s\n){2}$/,
  )
  box.takeLog()
  expect((await box.run('run -- go test -v -run AB ./...')).stdout).toContain('--- PASS: TestAB')
  expect(box.takeLog().sort()).toEqual([NAMES[1], NAMES[3]])
  box.write({'two/two_test.go': `${box.read('two/two_test.go')}// edited\n`})
  expect(await box.plan('--hash-files --limit 2')).toEqual(NAMES.slice(2).map(id))
  box.write({'one/one_test.go': 'package p\nbroken'})
  expect(await box.attempt('run -- go test ./...')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('one_test.go:2'),
  })
  expect(Object.keys(await box.outcomes()).length).toBe(4)
})

test("the user's words keep their meaning, and -json holds what ran and nothing else", async () => {
  const update = 'var update = flag.Bool("update", false, "")'
  const subtests = 'for _, name := range []string{"x", "y"} { t.Run(name, func(*testing.T) { log.Note(name) }) }'
  const box = new Sandbox({
    'in/go.mod': MODULE['go.mod'],
    'in/log/log.go': MODULE['log/log.go'],
    'in/a/a_test.go': source(
      update,
      goTest('A', `log.Note(fmt.Sprint(*update, flag.Args())); ${subtests}`),
      goTest('B'),
    ),
    'in/b/b_test.go': source(update, 'func TestMain(m *testing.M) { log.Note("main"); m.Run() }', goTest('C')),
    'via.sh': 'echo via >> $RAN_LOG; exec "$@"',
  })
  const {stdout} = await box.run(
    [
      ...'run --limit 1 -- go test -C in -json -run (?i)testa/x|B|C -exec'.split(' '),
      `sh '${box.path('via.sh')}'`,
      ...'./... -update -count 2 -args word'.split(' '),
    ],
    {env: {GOFLAGS: '-skip=B'}},
  )
  expect(box.takeLog()).toEqual(['via', 'A', 'true [word]', 'x', 'A', 'true [word]', 'x'])
  const events = lines(stdout).map((line) => JSON.parse(line))
  expect(new Set(events.flatMap((event) => event.Test ?? []))).toEqual(new Set(['TestA', 'TestA/x']))
  expect(stdout).not.toContain('samples')
  expect(await box.outcomes()).toEqual({'m/a::TestA': 'passed', 'm/b::TestC': null})
  expect((await box.run('run -- go test -C in/b')).stdout).toMatch(/^PASS\nok +\tm\/b\t/)
})

test('no test is lost to TestMain, a panic or a build tag, and parallel subtests are timed', async () => {
  const box = new Sandbox({
    ...MODULE,
    'a/a_test.go': source(
      'func TestMain(m *testing.M) { fmt.Print("TestDB\\nstarting... "); m.Run() }',
      goTest('Waits', 't.Parallel(); t.Run("x", func(t *testing.T) { t.Parallel(); time.Sleep(3e8) })'),
      goTest('Panics', 'panic("boom")'),
      'func Example() {\nfmt.Print(1)\n// Output: 1\n}',
      'func Example_notRun() {}',
    ),
    'b/b_test.go': source('func TestMain(m *testing.M) { os.Exit(3) }', goTest('NeverBegins')),
    'c/c_test.go': `//go:build slow\n\n${source(goTest('Tagged', 't.Fail()'))}`,
  })
  for (const tags of ['-tags slow', '']) {
    const {code, stdout} = await box.attempt(`run --budget off -- go test ${tags} ./...`)
    expect([code, stdout]).toEqual([1, expect.stringContaining('panic: boom')])
    expect(await box.outcomes()).toEqual({
      'm/a::TestWaits': 'passed',
      'm/a::TestPanics': 'failed',
      'm/a::Example': 'passed',
      'm/b::TestNeverBegins': null,
      'm/c::TestTagged': 'failed',
    })
  }
  const waits = (await box.json('inspect tests')).find(({id}) => id.endsWith('Waits'))
  expect(waits.estimateMs).toBeGreaterThan(290)
})

test('-failfast leaves the tests after a failure without a result, and they get their turns later', async () => {
  const box = new Sandbox({
    ...MODULE,
    'a/a_test.go': source(goTest('A', 't.Fail()'), goTest('B')),
    'b/b_test.go': source(goTest('C')),
  })
  const night = async () => {
    expect((await box.attempt('run -- go test -p 1 -failfast ./...')).code).toBe(1)
    return Object.values(await box.outcomes())
  }
  let outcomes = await night()
  expect(outcomes).toEqual(['failed', null, null])
  for (let nights = 0; nights < 4 && outcomes.includes(null); nights++) outcomes = await night()
  expect(outcomes).toEqual(['failed', 'passed', 'passed'])
})

test('time is held back for earlier steps in packages to come, unless they have a worker of their own', () => {
  const parts = (...places) => ({
    module: {tests: [], width: 1},
    busyMs: 0,
    parts: places.map((place) => ({
      place,
      estimateMs: 100,
      guessed: false,
      required: place === 0,
      tests: [{id: String(place)}],
    })),
  })
  const places = (packages, leftMs) =>
    fitting([parts(0, 3, 4, 5, 6), parts(1, 2)], packages, {leftMs, leewayMs: 0}).map(({place}) => place)
  expect([places(1, 400), places(2, 400), places(1, -1)]).toEqual([[0, 3], [0, 3, 4, 5], [0]])
})

test('one argument names exactly the wanted half of 20,000 tests', () => {
  const all = Array.from({length: 20_000}, (_, index) => `TestSomethingWithALongName${index}`)
  const wanted = all.filter((_, index) => index % 7 < 4)
  const pattern = new RegExp(new Filter().narrowTo(wanted, all).replaceAll('(', '(?:'))
  expect(all.filter((name) => pattern.test(name))).toEqual(wanted)
})
