import {readdirSync} from 'node:fs'
import {beforeEach, describe, expect, test} from 'vitest'
import {matchesTags} from '../../src/runners/jvm/tags'
import {versionsOf} from '../support/javascript'
import {buildScript, gradleProject, mavenProject, method, pom, SHOP, testClass} from '../support/jvm'
import {SLOW, testOneStart, WAIT_MS} from '../support/one-start'
import {classOf, isTestedHere, NAMES, RUNNERS} from '../support/runners'
import {need} from '../support/toolchains'

const SCALE = 9
const TOOLS = {
  Maven: {build: pom, project: mavenProject, reports: 'target/surefire-reports', wrapper: 'mvnw'},
  Gradle: {build: buildScript, project: gradleProject, reports: 'build/test-results/test', wrapper: 'gradlew'},
}
const RECIPE = [
  '--list-command',
  "cd src/test/java && find . -name '*Test.java' | sort | sed 's|^\\./||; s|\\.java$||; s|/|.|g'",
  ...['--reports', 'target/surefire-reports/TEST-*.xml', '--', 'mvn', '--batch-mode', 'test', '-Dtest={ids:,}'],
]

describe.each(Object.keys(TOOLS).flatMap(versionsOf))('$name', (version) => {
  const {needs, command, create} = RUNNERS[version.runner]
  const {build, project, reports, wrapper} = TOOLS[version.runner]
  const {junit} = version
  const isMaven = version.runner === 'Maven'
  const [A, B, C, D] = NAMES
  const alone = (classes: object[], options = {}) =>
    project(Object.assign({'src/main/java/shop/Shop.java': SHOP}, build({junit, ...options}), ...classes), version)
  beforeEach((context) => void need(needs, context))

  test('behind its wrapper, it rotates through the modules, and an edited class goes first', async () => {
    const box = create(version)
    box.write({[wrapper]: `exec ${needs} "$@"`})
    const night = async (limit, env = {}) => {
      const {code} = await box.attempt(`run --hash-files --limit ${limit} -- sh ./${wrapper} test`, {env})
      return [code, ...box.takeLog().sort()]
    }
    expect(await night(3, {FAIL: A})).toEqual([1, A, B, C])
    const file = 'two/src/test/java/shop/FailTestCase.java'
    box.write({[file]: `${box.read(file)} // edited`})
    expect(await night(3)).toEqual([0, A, C, D])
    expect(await box.outcomes()).toEqual(Object.fromEntries(NAMES.map((name) => [classOf(name), 'passed'])))
    expect(readdirSync(box.path(`one/${reports}`)).filter((name) => name.endsWith('.xml'))).toEqual([
      'TEST-shop.ATest.xml',
    ])
  })

  describe.runIf(isTestedHere(version.runner))('in the matrix', () => {
    testOneStart({
      async create() {
        const box = alone(
          SLOW.map((name) => testClass(`Test_${name}`, method(name, `Thread.sleep(${WAIT_MS * SCALE});`), {junit})),
          {test: 'maxParallelForks = forks as int'},
        )
        await box.run(`run --dry-run ${command} ${isMaven ? '' : '-Pforks=1'}`)
        return box
      },
      command: (workers) => (isMaven ? `mvn -B test -DforkCount=${workers}` : `gradle test -Pforks=${workers}`),
      once: [],
      scale: SCALE,
      reports: (box) => [readdirSync(box.path(reports)).flatMap((name) => /(t\d\d)\.xml$/.exec(name)?.[1] ?? [])],
    })

    test('a build that does not compile fails and retires nothing; a class that is gone is retired', async () => {
      const box = create(version)
      await box.run(`run --limit 1 ${command}`)
      const before = await box.outcomes()
      const file = 'two/src/test/java/shop/TestX.java'
      box.write({[file]: 'broken'})
      const {code, stdout, stderr} = await box.attempt(`run ${command}`)
      expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('TestX.java')])
      expect(await box.outcomes()).toEqual(before)
      box.write(testClass('TestX', '', {module: 'two', junit}))
      await box.run(`run --limit 1 ${command}`)
      expect(Object.keys(await box.outcomes())).toEqual([A, B, C].map(classOf))
    })

    test.runIf(isMaven)('a state that was recorded with a list command goes on', async () => {
      const box = alone(['A', 'B'].map((name) => testClass(`${name}Test`, method(name), {junit})))
      await box.run(['run', '--limit', '1', ...RECIPE])
      await box.run(`run --limit 1 ${command}`)
      expect(box.takeLog()).toEqual(['A', 'B'])
      expect(await box.outcomes()).toEqual({'shop.ATest': 'passed', 'shop.BTest': 'passed'})
    })

    test.runIf(isMaven && !junit)('a build that silently runs no test at all fails', async () => {
      const box = alone([testClass('ATest', method('A'))], {
        libraries: ['org.junit.jupiter:junit-jupiter-engine:5.14.5'],
      })
      expect(await box.attempt(`run ${command} -Dsurefire=2.22.2`)).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('ran none of the classes'),
      })
    })

    test.runIf(isMaven)('Failsafe keeps the failure of an earlier start', async () => {
      const box = alone(['A', 'B', 'C'].map((name) => testClass(`${name}IT`, method(name), {junit})))
      expect((await box.attempt('run --budget 59s -- mvn -B verify', {env: {FAIL: 'A'}})).code).toBe(1)
      expect(Object.values(await box.outcomes())).toEqual(['failed', 'passed', 'passed'])
    })

    test.runIf(!isMaven)(
      'a partial run leaves nothing in the caches that the plain command would take for all',
      async () => {
        const box = create(version)
        await box.run(`run --limit 1 ${command} --build-cache`)
        box.takeLog()
        await box.exec('gradle test --build-cache')
        expect(box.takeLog().sort()).toEqual(NAMES)
      },
    )
  })
})

test.each([
  ['fast & !db', ['fast'], true],
  ['fast & !db', ['fast', 'db'], false],
  ['a | b & c', ['a'], true],
  ['(a | b) & c', ['a'], false],
  ['Slow OR Db', ['shop.Db'], true],
  ['a, b', ['b'], true],
  ['none()', [], true],
  ['any()', [], false],
])('the tag expression %s on %j is %s', (expression, tags, holds) => {
  expect(matchesTags(expression, tags)).toBe(holds)
})
