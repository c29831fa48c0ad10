import {describe, expect, test} from 'vitest'
import {javascriptProject, versionsOf} from '../support/javascript'
import {inLcov, note, slowJavascript, testOneStart} from '../support/one-start'
import {RUNNERS} from '../support/runners'

describe.each(versionsOf('Jest'))('$name', (version) => {
  testOneStart({
    create: () =>
      javascriptProject(
        {
          ...slowJavascript(),
          'package.json': JSON.stringify({scripts: {pretest: 'echo pretest >> $RAN_LOG', test: 'jest --coverage'}}),
          'jest.config.js': "module.exports = {globalSetup: './up.js', globalTeardown: './down.js'}",
          'up.js': `module.exports = async () => ${note('up')}`,
          'down.js': `module.exports = async () => ${note('down')}`,
        },
        version,
      ),
    command: (workers) => `npm test -- --maxWorkers=${workers} --no-cache --json --outputFile=out.json`,
    once: ['pretest', 'up', 'down'],
    reports: (box) => [
      JSON.parse(box.read('out.json')).testResults.map(({assertionResults}) => assertionResults[0].title),
      inLcov(box.read('coverage/lcov.info')),
    ],
  })

  test("each project keeps its own runner, and the user's sequencer has its say", async () => {
    const box = RUNNERS.Jest.create(version)
    box.write({
      'own.config.js': `module.exports = {testSequencer: './sequencer.js', projects: [
        {displayName: 'tests'}, {displayName: 'lint', runner: './lint.js', testMatch: ['**/a.test.js']}]}`,
      'sequencer.js': `module.exports = class extends require('@jest/test-sequencer').default {
        sort(tests) { return tests.filter(({path}) => !path.includes('data')).sort((a, b) => a.path.localeCompare(b.path)) } }`,
      'lint.js': `module.exports = class { async runTests(tests, watcher, onStart, onResult, onFailure) {
        for (const test of tests)
          await onStart(test).then(() => { ${note('lint')}; throw new Error('untidy') }).catch((error) => onFailure(test, error)) } }`,
    })
    expect((await box.attempt('run --limit 2 -- jest -i -c own.config.js')).code).toBe(1)
    expect(box.takeLog().sort()).toEqual(['a', 'f(ail)', 'lint'])
    expect(Object.values(await box.outcomes())).toEqual(['error', 'passed', null])
  })
})
