// `samples init`, and the jobs that it writes, played in fresh clones.
import {chmodSync, mkdirSync, symlinkSync} from 'node:fs'
import {expect, test} from 'vitest'
import {parse} from 'yaml'
import {Origin} from '../support/git'
import {names} from '../support/library'
import {CONFTEST, pytestModule} from '../support/pytest'
import {BIN, lines, Sandbox} from '../support/sandbox'
import {need} from '../support/toolchains'

const SCRIPTS = {
  github: (box) => parse(box.read('.github/workflows/samples.yml')).jobs.test.steps.flatMap(({run}) => run ?? []),
  gitlab: (box) => parse(box.read('.gitlab-ci.yml')).samples.script,
  cron: () => ['sh samples-nightly.sh'],
}

function play(box: Sandbox, ci: string, tools: Sandbox, env = {}) {
  return box.exec(['bash', '-ec', SCRIPTS[ci](box).join('\n')], {env: {PATH: `${tools.root}:${box.env.PATH}`, ...env}})
}

test.each(Object.keys(SCRIPTS))('the job for %s completes a lap from fresh clones', async (ci) => {
  const suite = names(4, 'test_')
  const origin = new Origin({
    'app/conftest.py': CONFTEST,
    'app/test_a.py': pytestModule(suite, 'pass', {test_04: 'assert 0'}),
  })
  const [desk, tools] = [origin.clone(), new Sandbox()]
  symlinkSync(BIN, tools.path('samples'))
  await desk.run(`init --ci ${ci} --budget 10m -- pytest`, {cwd: 'app'})
  origin.commit(desk)
  const GITHUB_STEP_SUMMARY = tools.path('summary.md')
  for (const code of [0, 1]) {
    const job = await play(origin.clone(), ci, tools, {SAMPLES_LIMIT: '2', GITHUB_STEP_SUMMARY})
    expect(job.code, job.stderr).toBe(code)
  }
  expect(tools.read('summary.md')).toMatch(/Failed: test_a.py::test_04[^]*\| Never run \| 0 \|/)
  await desk.run('sync', {cwd: 'app'})
  expect(await desk.json('inspect runs', {cwd: 'app'})).toMatchObject([{budgetMs: 600_000}, {failed: 1}])
})

const HOSTILE = [
  'pytest',
  '-k',
  `a' "b" $(touch hacked) \`touch hacked\` \${{ github.token }} $[[ x ]] $HOME #: %\\`,
  'x\n- run: y\u2028\x85',
  '',
  '$',
]

test.for(Object.keys(SCRIPTS))('a hostile command stays text in the job for %s', async (ci, context) => {
  const [box, tools] = [new Sandbox(), new Sandbox({samples: '#!/bin/sh\nprintf "%s\\0" "$@"'})]
  chmodSync(tools.path('samples'), 0o755)
  await box.run(['init', '--ci', ci, '--', ...HOSTILE])
  const words = (await play(box, ci, tools)).stdout.split('\0').slice(0, -1)
  expect([words.slice(words.indexOf('--') + 1), box.has('hacked')]).toEqual([HOSTILE, false])
  if (ci !== 'github') return
  const workflow = '.github/workflows/samples.yml'
  expect(box.read(workflow)).not.toContain('${{')
  expect(lines(box.read(workflow)).length).toBeLessThanOrEqual(25)
  expect(await box.exec([need('actionlint', context), workflow])).toMatchObject({code: 0, stdout: ''})
})

test('nothing is overwritten, and the ignore line is added once', async () => {
  const files = {'samples.config.json': '{"budget": "5m"}', '.gitlab-ci.yml': 'mine: {}'}
  const box = new Sandbox({...files, '.gitignore': 'build'})
  mkdirSync(box.path('.git'))
  expect(await box.json('init --ci gitlab --budget 1h -- pytest')).toEqual({
    written: ['.gitignore', '.gitlab/samples.yml'],
    kept: ['samples.config.json'],
  })
  expect(box.read('.gitlab/samples.yml')).toContain('--budget 1h --hard-timeout 72m')
  expect((await box.json('init --ci gitlab -- jest')).written).toEqual([])
  for (const [name, text] of Object.entries({...files, '.gitignore': 'build\n.samples/\n'}))
    expect(box.read(name)).toBe(text)
})
