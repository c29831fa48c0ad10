import {expect, test} from 'vitest'
import {git, Origin, REF} from '../support/git'
import {library, names, results} from '../support/library'
import {Sandbox} from '../support/sandbox'

const SUITE = {
  'samples.config.json': '{"listCommand": "seq 16", "shardBy": "test"}',
  'one.sh': 'echo $1 >> $RAN_LOG; test $1 != "$FAIL"',
  '.gitignore': '.samples/\nran.log\n',
}
const run = (flags = '') => `run --remote origin ${flags} -- sh one.sh {ids}`
const runsOf = async (box) => (await box.json('inspect tests')).map(({runs}) => runs)

test('fresh shallow clones complete a lap, failures too, and no clone or branch is touched', async () => {
  const origin = new Origin(SUITE)
  const state = (box) => [
    git(box, 'show-ref', '--head'),
    git(box, 'status', '--short'),
    git(box, 'count-objects', '-v'),
  ]
  const ran = []
  for (const FAIL of ['2', '', '']) {
    const job = origin.clone()
    const before = state(job)
    expect((await job.attempt(run('--limit 6'), {env: {FAIL}})).code).toBe(FAIL ? 1 : 0)
    ran.push(...job.takeLog())
    expect(state(job)).toEqual(before)
  }
  expect([ran[6], new Set(ran).size]).toEqual(['2', 16])
  expect(git(origin, 'for-each-ref', '--format=%(refname)').split('\n')).toEqual(['refs/heads/main', REF])
  const desk = origin.clone()
  expect(await desk.json('sync')).toMatchObject({pushed: 0})
  expect(await desk.json('inspect')).toMatchObject({runs: 3, neverRun: 0, failing: []})
  expect(await desk.json('sync')).toEqual({fetched: 0, pushed: 0})
})

test('sixteen shards that finish at once all land', async () => {
  const origin = new Origin(SUITE)
  const jobs = names(16).map(() => origin.clone())
  await Promise.all(jobs.map((job, index) => job.run(run(`--shard ${index + 1}/16`))))
  const desk = origin.clone()
  await desk.run('sync')
  expect(await runsOf(desk)).toEqual(Array(16).fill(1))
})

test('over HTTP, a refused push exits 3 and loses nothing, and no token is shown or stored', async (context) => {
  const origin = new Origin(SUITE)
  const host = await origin.serve(context)
  const job = origin.clone()
  git(job, 'remote', 'set-url', 'origin', `http://${host}/`)
  const locked = await job.attempt(run('--limit 1'))
  expect([locked.code, job.takeLog(), locked.stderr]).toEqual([3, ['1'], expect.stringContaining('contents: write')])
  const refused = await job.attempt(`sync http://job:read@${host}/`)
  expect(refused).toMatchObject({code: 3, stderr: expect.stringContaining('403')})
  expect(refused.stderr + job.read(job.db)).not.toContain(':read')
  expect((await job.attempt(run('--limit 1'), {env: {FAIL: '2'}})).code).toBe(1)

  // As the checkout action of GitHub leaves it.
  git(job, 'config', `http.http://${host}/.extraheader`, `AUTHORIZATION: basic ${btoa('job:write')}`)
  await job.run(run('--limit 2'))
  const desk = new Sandbox()
  await desk.record(results(['mine']))
  expect((await desk.attempt(`sync http://me:read@${host}/`)).code).toBe(3)
  expect((await desk.json('inspect')).runs).toBe(4)
})

test('a remote that hangs is given up on, and the tests still run', async (context) => {
  const origin = new Origin(SUITE)
  const job = origin.clone()
  git(job, 'remote', 'set-url', 'origin', `http://${await origin.serve(context, true)}/`)
  const {code, stderr} = await job.attempt(run('--limit 1 --lock-timeout 1s'))
  expect([code, job.takeLog(), stderr]).toEqual([3, ['1'], expect.stringContaining('no answer for 1s')])
})

test.each([
  ['is no log of samples', (box) => box.remove('samples.json')],
  ['later release', (box) => box.write({'samples.json': '{"format": 99}'})],
  ['does not match its id', (box, file) => box.write({[file]: box.read(file).replace('failed', 'passed')})],
  ['not those that samples.json counts', (box, file) => box.remove(file)],
])('a ref is refused and left as it is: %s', async (problem, damage) => {
  const origin = new Origin()
  const box = origin.clone()
  await box.record(results(['a'], 'failed'))
  await box.run('sync')
  const editor = origin.clone()
  git(editor, 'fetch', 'origin', REF)
  git(editor, 'checkout', 'FETCH_HEAD')
  damage(editor, git(editor, 'ls-files', 'events'))
  origin.commit(editor, REF)
  const {tip} = origin
  await box.record(results(['b']))
  expect(await box.attempt('sync')).toMatchObject({code: 3, stderr: expect.stringContaining(problem)})
  expect(origin.tip).toBe(tip)
})

test.each([true, false])(
  'a compaction loses no job that began before it (history may be rewritten: %s)',
  async (may) => {
    const origin = new Origin()
    git(origin, 'config', 'receive.denyNonFastForwards', String(!may))
    if (!may)
      origin.write({'hooks/update': '#!/bin/sh\ncase $2 in 0000000*) ;; *) git merge-base --is-ancestor $2 $3;; esac'})
    if (!may) await origin.exec('chmod +x hooks/update')
    const [early, other] = [origin.clone(), origin.clone()]
    const record = (box, id) => library({db: box.db}).record(results([id]))
    record(early, 'a')
    await early.run('sync')
    record(early, 'late')
    expect((await early.run('compact --keep 0')).stderr).toContain('"samples sync" first')
    record(other, 'b')
    for (const command of ['sync', 'compact --keep 0', 'sync']) await other.run(command)
    expect(git(origin, 'rev-list', '--count', REF)).toBe(may ? '1' : '3')
    for (const box of [early, other]) await box.run('sync')
    for (const box of [early, other]) expect(await runsOf(box)).toEqual([1, 1, 1])
  },
)

test('a state from a cache, compacted or not, moves to the remote whole and once', async () => {
  const origin = new Origin()
  const [box, copy] = [origin.clone(), origin.clone()]
  await box.record(results(['a']))
  await copy.run(`merge ${box.db}`)
  await box.run('compact --keep 0')
  await box.record(results(['b']))
  for (const each of [box, copy]) await each.run('sync')
  expect(await runsOf(copy)).toEqual([1, 1])
})
