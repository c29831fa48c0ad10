import {beforeEach, describe, expect, test} from 'vitest'
import {versionsOf} from '../support/javascript'
import {inJunit, SLOW, testOneStart, WAIT_MS} from '../support/one-start'
import {RUNNERS} from '../support/runners'
import {cargoProject, crate, docTest, rustTest} from '../support/rust'
import {need} from '../support/toolchains'

const SCALE = 1.5
const lib = (text: string) => ({'crates/one/src/lib.rs': text})
const RECIPE = [
  ...['--list-command', "cargo test --quiet --tests -- --list --format terse | sed -n 's/: test$//p'"],
  ...['--', 'cargo', 'test', '--quiet', '--tests', '--', '--exact', '{ids}'],
]

describe.each(['Cargo', 'nextest'].flatMap(versionsOf))('$name', (version) => {
  const {needs, command} = RUNNERS[version.runner]
  const isNextest = version.runner === 'nextest'
  const create = (files: Record<string, string>) => cargoProject({...crate('one'), ...files}, version)
  beforeEach((context) => void need(needs, context))

  testOneStart({
    async create() {
      const box = create({
        ...lib(SLOW.map((name) => rustTest(name, name, `shop::wait(${WAIT_MS * SCALE})`)).join('')),
        '.config/nextest.toml': '[profile.default.junit]\npath = "junit.xml"',
      })
      await box.exec('cargo test --no-run')
      return box
    },
    command: (workers) => `cargo ${isNextest ? 'nextest run' : 'test --lib --'} --test-threads ${workers}`,
    once: [],
    scale: SCALE,
    reports: (box) => (isNextest ? [inJunit(box.read('target/nextest/default/junit.xml'))] : []),
  })

  test.concurrent('a test is tied to its file, and is retired once it is gone, but not by a broken build', async () => {
    const box = create({
      ...lib(`${rustTest('top')} mod cart; #[path = "odd.rs"] mod tax; #[ignore] ${rustTest('off')}`),
      'crates/one/src/cart/mod.rs': `mod tests { ${rustTest('adds')} }`,
      'crates/one/src/odd.rs': rustTest('rate'),
    })
    await box.run(`run --hash-files ${command}`)
    const tests = await box.json('inspect tests')
    expect(tests.map(({id, file, lastOutcome}) => [id, file, lastOutcome]).sort()).toEqual([
      ['one::cart::tests::adds', 'crates/one/src/cart/mod.rs', 'passed'],
      ['one::off', 'crates/one/src/lib.rs', 'skipped'],
      ['one::tax::rate', 'crates/one/src/odd.rs', 'passed'],
      ['one::top', 'crates/one/src/lib.rs', 'passed'],
    ])

    const before = await box.outcomes()
    box.write({'crates/one/src/odd.rs': 'broken'})
    expect(await box.attempt(`run ${command}`)).toMatchObject({code: 101, stderr: expect.stringContaining('odd.rs:1')})
    expect(await box.outcomes()).toEqual(before)

    box.write({'crates/one/src/odd.rs': `${rustTest('rate')} // edited`, 'crates/one/src/cart/mod.rs': ''})
    box.takeLog()
    await box.run(`run --hash-files --limit 1 ${command}`)
    expect(box.takeLog()).toEqual(['rate'])
    expect(Object.keys(await box.outcomes()).sort()).toEqual(['one::off', 'one::tax::rate', 'one::top'])
  })

  test.concurrent(
    'a state that was recorded with a list command goes on, but for names that two binaries have',
    async () => {
      const box = create({
        ...lib(['a', 'b', 'c'].map((name) => rustTest(name)).join('')),
        'crates/one/tests/it.rs': rustTest('c', 'it'),
      })
      await box.run(['run', '--limit', '1', ...RECIPE])
      expect(box.takeLog()).toEqual(['a'])
      await box.run(`run --limit 3 ${command}`)
      expect(box.takeLog().sort()).toEqual(['b', 'c', 'it'])
      expect(await box.outcomes()).toEqual({a: 'passed', b: 'passed', 'one::c': 'passed', 'one::it::c': 'passed'})
    },
  )

  test.runIf(!isNextest)('the doc tests of a file are one unit, which nextest does not retire', async (context) => {
    need('cargo-nextest', context)
    const box = create(lib(`${docTest('first')} ${docTest('second')} ${rustTest('a')}`))
    expect((await box.attempt(`run ${command}`, {env: {FAIL: 'second'}})).code).toBe(101)
    await box.run('run -- cargo nextest run')
    expect(await box.json('inspect tests')).toMatchObject([
      {id: 'one::a', runs: 2},
      {id: expect.stringMatching(/^one::doc\/.*src\/lib.rs$/), file: 'crates/one/src/lib.rs', lastOutcome: 'failed'},
    ])
  })

  test.runIf(!isNextest)('a runner of the user is refused with the way out, and no test runs', async () => {
    const box = create({
      ...lib(rustTest('a')),
      '.cargo/config.toml': '[target.x86_64-unknown-linux-gnu]\nrunner = "env"',
    })
    expect(await box.attempt(`run ${command}`)).toMatchObject({code: 2, stderr: expect.stringContaining('nextest')})
    expect(box.takeLog()).toEqual([])
  })
})
