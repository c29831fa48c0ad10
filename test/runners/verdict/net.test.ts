// When the runner's account differs from ours, the run is not green; and what cannot be driven is refused.
import {expect, test} from 'vitest'
import {note} from '../../support/one-start'
import {NAMES, RUNNERS} from '../../support/runners'
import {Sandbox} from '../../support/sandbox'

test.for([
  ['Mocha', 'mocha', {'test/b.test.js': "it('b', () => process.exit(0))"}, 'still running'],
  ['Mocha', 'mocha', {'test/b.test.js': 'before(() => process.exit(0))'}, 'gave no result for 4 tests'],
  ['pytest', 'pytest', {'conftest.py': 'def pytest_runtestloop(): return True'}, 'gave no result for 4 tests'],
  ['pytest', 'pytest', {'test_0.py': 'import pytest\ndef test(): pytest.exit("", 0)'}, 'gave no result for 4 tests'],
])('%s is not green after "%s" with %j', async ([runner, command, files, message]) => {
  const box = RUNNERS[runner].create()
  box.write(files)
  expect((await box.exec(command)).code).toBe(0)
  expect(await box.attempt(`run -- ${command}`)).toMatchObject({code: 1, stderr: expect.stringContaining(message)})
})

test('a command that reports none of its tests is not green', async () => {
  const args = ['run', '--list-command', 'echo a', '--reports', 'out/*.xml', '--', 'true', '{ids}']
  expect(await new Sandbox().attempt(args)).toMatchObject({code: 1, stderr: expect.stringContaining('--reports')})
})

test.for([
  ['Mocha', '--runner mocha -- true', 'never heard from the runner'],
  ['pytest', '-- env -u PYTEST_PLUGINS pytest --co', 'never heard from the runner'],
  ['pytest', '-- python -I -m pytest', 'Leave it out'],
  ['pytest', '-- pytest --sw', 'Use -x'],
  ['Jest', '-- jest --testSequencer=./own.js', 'in the configuration'],
])('%s: "run %s" is refused with the way out', async ([runner, args, hint]) => {
  const box = RUNNERS[runner].create()
  const {code, stderr} = await box.attempt(`run ${args}`)
  expect([code === 0, box.takeLog()]).toEqual([false, []])
  expect(stderr).toContain(hint)
})

test('files that a failed root hook of Mocha kept from running keep their place, and run next', async () => {
  const {create, id} = RUNNERS.Mocha
  const box = create()
  box.write({
    'test/hooks.test.js': `beforeEach(function () { if (this.currentTest.title === process.env.BREAK) throw new Error() })`,
  })
  expect((await box.attempt('run -- mocha', {env: {BREAK: 'data'}})).code).toBe(1)
  expect(Object.values(await box.outcomes())).toEqual(['passed', 'failed', null, null])
  expect(await box.plan('--limit 3')).toEqual(NAMES.slice(1).map(id))
})

test('a file of which a name filter leaves nothing is not covered, and still failing', async () => {
  const box = RUNNERS.Jest.create()
  await box.attempt('run --limit 1 -- jest -i', {env: {FAIL: 'a'}})
  await box.run('run -- jest -i -t data')
  expect(Object.values(await box.outcomes())).toEqual(['failed', 'passed', null, null])
})

test('pnpm passes a "--" on to the script, so the options of samples go before it', async () => {
  const box = RUNNERS.Jest.create()
  box.write({
    'package.json': '{"scripts": {"test": "jest -i"}}',
    'pnpm.js': `${note('pnpm')}; require('child_process').execFileSync('jest', ['-i', ...process.argv.slice(4)])`,
  })
  await box.run('run -- node pnpm.js run test -- data')
  expect(box.takeLog()).toEqual(['pnpm', 'data'])
})

test('node:test is reached behind a launcher whose options take values', async () => {
  const box = RUNNERS['node:test'].create()
  box.write({tsx: 'shift 2; exec node "$@"', 't.json': '{}'})
  await box.run('run --limit 2 -- sh tsx --tsconfig t.json --test')
  expect(box.takeLog()).toEqual(NAMES.slice(0, 2))
})
