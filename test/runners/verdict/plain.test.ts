// With time for everything, `samples run -- COMMAND` runs the tests that COMMAND runs, and is as red or green.
// With less time, the runs of a lap do so together.
import {describe, expect, test} from 'vitest'
import {versionsOf} from '../../support/javascript'
import {isMatrix} from '../../support/quick'
import {isTestedHere, RUNNERS} from '../../support/runners'
import {need} from '../../support/toolchains'
import {CASES as OTHER_CASES} from './cases'
import {JVM_CASES} from './jvm-cases'
import {RUST_CASES} from './rust-cases'

const CASES = {...OTHER_CASES, ...JVM_CASES, ...RUST_CASES}
const distinct = (names: string[]) => [...new Set(names)].sort()

const RUNNERS_HERE = Object.keys(CASES).filter(isTestedHere)

describe.concurrent.each(RUNNERS_HERE.flatMap(versionsOf))('$name', (version) => {
  const {create, needs} = RUNNERS[version.runner]
  const isPossible = ({junit, edition = 2021}) => (!version.junit || junit) && edition <= (version.edition ?? 2024)
  const cases = CASES[version.runner].filter((each) => (each.core || isMatrix) && isPossible(each))

  test.for(cases)('$command', async ({command, files = {}, fails, stops, threshold}, context) => {
    if (needs) need(needs, context)
    const box = create(version)
    box.write(files)
    const env = {FAIL: fails}
    const plain = {...(await box.exec(command, {env})), ran: box.takeLog().sort()}
    const night = async (flags) => {
      const {code, stdout, stderr} = await box.attempt(`run ${flags} -- ${command}`, {env})
      return {code, output: stdout + stderr, ran: box.takeLog().sort()}
    }

    const lap = []
    const isOver = ({output}) => !/Lap 1: .*\(\d?\d%\)/.test(output)
    do lap.push(await night('--limit 3'))
    while (!isOver(lap.at(-1)) && lap.length < 6)
    const output = lap.map((run) => run.output).join('')
    const inLap = distinct(lap.flatMap(({ran}) => ran))
    if (stops) expect(isOver(lap.at(-1)) && inLap, output).toEqual(expect.arrayContaining(plain.ran))
    else expect(inLap, output).toEqual(distinct(plain.ran))
    expect(
      lap.some(({code}) => code !== 0),
      output,
    ).toBe(plain.code !== 0 && !threshold)
    if (threshold) expect(output).toContain('not applied')

    const whole = await night('')
    if (stops) expect(whole.code, whole.output).not.toBe(0)
    else expect([whole.code, whole.ran], whole.output).toEqual([plain.code, plain.ran])
  })
})

test('a command of any other runner is as red or green as its tests by themselves', async () => {
  const {create, command} = RUNNERS['any command']
  const box = create()
  for (const fails of ['', 'data', 'data', '']) {
    expect((await box.attempt(`run ${command}`, {env: {FAIL: fails}})).code).toBe(fails ? 1 : 0)
    expect(box.takeLog()).toEqual(box.read('names.txt').split('\n'))
  }
})
