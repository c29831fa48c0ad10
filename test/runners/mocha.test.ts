import {describe, expect, test} from 'vitest'
import {javascriptProject, versionsOf} from '../support/javascript'
import {inJunit, inLcov, note, slowJavascript, testOneStart} from '../support/one-start'

describe.each(versionsOf('Mocha'))('$name', (version) => {
  testOneStart({
    create: () =>
      javascriptProject(
        {
          ...slowJavascript(),
          'package.json': JSON.stringify({
            scripts: {
              pretest: 'echo pretest >> $RAN_LOG',
              test: 'c8 --reporter=lcovonly mocha --require global.js -R xunit -O output=out.xml',
            },
          }),
          'global.js': `exports.mochaGlobalSetup = () => ${note('up')}; exports.mochaGlobalTeardown = () => ${note('down')}`,
        },
        version,
      ),
    command: (workers) => `npm test -- ${workers > 1 ? `--parallel --jobs ${workers}` : ''}`,
    once: ['pretest', 'up', 'down'],
    reports: (box) => [inJunit(box.read('out.xml')), inLcov(box.read('coverage/lcov.info'))],
  })

  test('a file is one unit, with its tests outside any suite, and root hooks run around them all', async () => {
    const file = (name) => `describe('${name}', () => it('in', () => ${note(`${name} in`)}))
      it('out', () => ${note(`${name} out`)})`
    const hooks = `before(() => ${note('before')}); after(() => ${note('after')})`
    const box = javascriptProject({'test/a.js': file('a'), 'test/b.js': file('b'), 'test/z.js': hooks}, version)
    await box.run('run --limit 1 -- mocha')
    expect(box.takeLog()).toEqual(['before', 'a out', 'a in', 'after'])
    await box.run('run --budget 0 -- mocha')
    expect(box.takeLog()).toEqual(['before', 'b out', 'b in', 'after'])
    expect(await box.outcomes()).toEqual({'test/a.js': 'passed', 'test/b.js': 'passed'})
  })
})
