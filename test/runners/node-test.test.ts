import {describe, expect, test} from 'vitest'
import {javascriptProject, versionsOf} from '../support/javascript'
import {inJunit, inLcov, note, slowJavascript, testOneStart} from '../support/one-start'
import {RUNNERS} from '../support/runners'

const report = (name, file) => `--test-reporter=${name} --test-reporter-destination=${file}`

describe.each(versionsOf('node:test'))('$name', (version) => {
  const hasGlobalSetup = /2[4-9]$/.test(version.name)
  const script = (workers) =>
    `node --test --test-concurrency=${workers} --experimental-test-coverage ${report('junit', 'out.xml')} ` +
    `${report('lcov', 'lcov.info')} ${hasGlobalSetup ? '--test-global-setup=./global.js' : ''} test/*.js`

  testOneStart({
    create: () =>
      javascriptProject(
        {
          ...slowJavascript("const {it} = require('node:test')"),
          'package.json': JSON.stringify({
            scripts: {
              'with-1': script(1),
              'with-2': script(2),
              'prewith-1': 'echo pretest >> $RAN_LOG',
              'prewith-2': 'echo pretest >> $RAN_LOG',
            },
          }),
          'global.js': `exports.globalSetup = () => ${note('up')}; exports.globalTeardown = () => ${note('down')}`,
        },
        version,
      ),
    command: (workers) => `npm run with-${workers}`,
    once: ['pretest', ...(hasGlobalSetup ? ['up', 'down'] : [])],
    reports: (box) => [inJunit(box.read('out.xml')), inLcov(box.read('lcov.info'))],
  })

  test.runIf(hasGlobalSetup)(
    'files that share a process are refused, and thresholds apply only to all files',
    async () => {
      const box = RUNNERS['node:test'].create(version)
      const refusal = await box.attempt('run -- node --test --test-isolation=none')
      expect([refusal.code, box.takeLog(), refusal.stderr]).toEqual([2, [], expect.stringContaining('Leave out')])
      const command = 'node --test --experimental-test-coverage --test-coverage-lines=100'
      expect((await box.run(`run --limit 1 -- ${command}`)).stderr).toContain('not applied')
      expect((await box.attempt(`run -- ${command}`)).code).toBe(1)
    },
  )

  test('a package script may set NODE_OPTIONS', async () => {
    const box = RUNNERS['node:test'].create(version)
    box.write({'package.json': '{"scripts": {"test": "NODE_OPTIONS=--no-warnings node --test test/*.js"}}'})
    await box.run('run --limit 1 -- npm test')
    expect(box.takeLog()).toEqual(['a'])
  })
})
