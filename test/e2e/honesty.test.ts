// Ways in which an unattended job could look covered and green when it is not.
import {expect, test} from 'vitest'
import {library, names, results} from '../support/library'
import {pytestModule, pytestProject} from '../support/pytest'
import {Sandbox} from '../support/sandbox'

test('--max-age warns that a young state vouches for nothing', async () => {
  const box = new Sandbox()
  await box.record(results(await box.plan('--limit 1', names(2))))
  expect((await box.run('inspect --max-age 7d')).stderr).toContain('cannot vouch for the 1 test that never ran')
  await box.record(results(await box.plan('--limit 1')))
  expect((await box.run('inspect --max-age 7d')).stderr).toBe('')
})

test('verify fails where there is no database', async () => {
  expect((await new Sandbox().attempt('inspect verify')).code).toBe(1)
})

test('a failure stays in sight when the test is then skipped', async () => {
  const box = new Sandbox()
  await box.record([...results(['a'], 'failed'), ...results(['b'])])
  await box.record(results(await box.plan(), 'skipped'))
  expect(await box.json('inspect')).toMatchObject({failing: [], skipped: 2, skippedSinceFailing: ['a']})
  expect((await box.run('inspect')).stdout).toMatch(/Failed, then skipped +1\n +a\n/)
})

test('a runner whose reports are never found gets no further in its lap', async () => {
  const box = new Sandbox({'samples.config.json': '{"listCommand": "echo a; echo b", "reports": "typo/*.xml"}'})
  for (let run = 0; run < 2; run++)
    expect(JSON.parse((await box.attempt('run --json -- true {ids}')).stdout)).toMatchObject({
      lap: {done: 0},
      exitCode: 1,
    })
})

test('tests that pytest no longer collects still count in the lap, and inspect says why they did not run', async () => {
  const module = pytestModule(['test_a'], 'assert False')
  const box = pytestProject({'test_a.py': module, 'test_b.py': pytestModule(['test_b'])})
  await box.attempt('run -- pytest')
  box.write({'test_a.py': `${module}\npytest.importorskip("gone")`})
  expect(await box.json('run -- pytest')).toMatchObject({lap: {done: 1, total: 2}, stillFailing: ['test_a.py::test_a']})
  expect((await box.json('inspect test test_a.py::test_a')).lastRun).toContain('Its list lacked 1 known test')
})

test('a run that fails outside any test shows in inspect, until one succeeds', async () => {
  const box = pytestProject({'test_a.py': 'import nope', 'test_b.py': pytestModule(['test_b'])})
  expect(await box.attempt('run -- pytest')).toMatchObject({code: 2, stderr: expect.stringContaining('no test failed')})
  expect((await box.run('inspect')).stdout).toMatch(/Run 1 +exited 2, though no test failed/)
  expect(await box.json('inspect runs')).toMatchObject([{exitCode: 2}])
  box.remove('test_a.py')
  await box.run('run -- pytest')
  expect((await box.json('inspect')).brokenRuns).toEqual([])
})

test('a result that is older than the last one, and an "always" that matches nothing, are warned of', () => {
  const samples = library()
  samples.plan({tests: ['a'], always: ['a', 'smoke'], budget: 'off'})
  samples.record(results(['a'], 'failed'))
  samples.record([{id: 'a', outcome: 'passed', finishedAt: '2020-01-01T00:00:00Z'}])
  expect(samples.warnings).toEqual([
    expect.stringContaining('"smoke" matches no'),
    expect.stringContaining('dated before'),
  ])
})
