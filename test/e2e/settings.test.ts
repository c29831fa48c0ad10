import {expect, test} from 'vitest'
import {library} from '../support/library'
import {Sandbox} from '../support/sandbox'

test('a misspelt variable or option is warned of, with the nearest name', async () => {
  const {stderr} = await new Sandbox().run('inspect', {env: {SAMPLES_BUDGT: '5m', SAMPLES_ROOT: '.'}})
  expect(stderr.match(/warning.*/g)).toEqual([expect.stringMatching(/SAMPLES_BUDGT.*mean SAMPLES_BUDGET/)])
  const samples = library({lockTimout: 1})
  samples.plan({tests: ['a'], budget: 'off', limt: 1})
  expect(samples.warnings).toEqual([expect.stringContaining('mean lockTimeout'), expect.stringContaining('mean limit')])
})

test('the settings file may have comments and trailing commas', async () => {
  const box = new Sandbox({
    'samples.config.json': '// Nightly.\n{"limit": 2, /* "limit": 3, */ "always": ["//c,]",], // x\n}',
  })
  expect(await box.plan('', ['a', 'b', '//c,]'])).toEqual(['//c,]', 'a'])
})
