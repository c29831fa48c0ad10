// What holds for every runner, shown with the real one.
import {execFileSync} from 'node:child_process'
import {setTimeout as delay} from 'node:timers/promises'
import {describe, expect, test} from 'vitest'
import {versionsOf} from '../support/javascript'
import {isTestedHere, NAMES, RUNNERS} from '../support/runners'
import {lines, samples, until} from '../support/sandbox'
import {need} from '../support/toolchains'

function alive(box) {
  const pids = lines(box.read('pids'))
  const table = lines(execFileSync('ps', ['-A', '-o', 'pid=,stat='], {encoding: 'utf8'})).map((row) =>
    row.trim().split(/ +/),
  )
  return table.filter(([pid, state]) => pids.includes(pid) && !state.startsWith('Z'))
}

describe.concurrent.each(Object.keys(RUNNERS).filter(isTestedHere).flatMap(versionsOf))('$name', (version) => {
  const name = version.runner
  const {command, id, create, needs, isHeavy, failureCode = 1} = RUNNERS[name]
  const [A, B, C, D] = NAMES
  const setUp = (context) => {
    if (needs) need(needs, context)
    return create(version)
  }
  const outcomes = async (box) => {
    const byId = await box.outcomes()
    return NAMES.map((test) => byId[id(test)])
  }

  test('goes through two laps, running exactly what was planned, and a failure goes first', async (context) => {
    const box = setUp(context)
    const night = async (limit, env = {}) => {
      const {code, stdout, stderr} = await box.attempt(`run --limit ${limit} ${command}`, {env})
      expect(code, stdout + stderr).toBe(env.FAIL ? failureCode : 0)
      if (env.FAIL) expect(stdout + stderr).toContain('it failed')
      return box.takeLog().sort()
    }
    expect(await night(2)).toEqual([A, B])
    expect(await night(2)).toEqual([C, D])
    expect(await night(1)).toEqual([A])
    expect(await night(3, {FAIL: D})).toEqual([B, C, D])
    expect(await night(1)).toEqual([D])
    expect(await outcomes(box)).toEqual(['passed', 'passed', 'passed', 'passed'])
  })

  test('situation 3: a test that kills the runner is named, and the rotation moves on', async (context) => {
    const box = setUp(context)
    const {code, stderr} = await box.attempt(`run ${command}`, {env: {KILL: B}})
    expect(code).not.toBe(0)
    expect(stderr).toContain(`Failed: ${id(B)}`)
    // pytest is one process, and build tools stop at a failure, so they take the runs that rotation is owed.
    const isOwed = async () => /pytest|Maven|Gradle|Cargo|nextest/.test(name) && (await outcomes(box)).includes(null)
    for (let run = 0; run < 2 && (await isOwed()); run++) await box.attempt(`run ${command}`, {env: {KILL: B}})
    expect(await outcomes(box)).toEqual(['passed', expect.stringMatching(/error|failed/), 'passed', 'passed'])
  })

  test('situation 3: the hard timeout keeps finished results, blames the running test and leaves no process', async (context) => {
    const box = setUp(context)
    await box.run(`run --dry-run ${command}`) // Compiles what there is to compile.
    const {code, stderr} = await box.attempt(`run --limit 2 --hard-timeout ${isHeavy ? 45 : 10}s ${command}`, {
      env: {HANG: B},
    })
    expect(code, stderr).toBe(124)
    expect(await outcomes(box)).toEqual(['passed', 'error', null, null])
    expect(alive(box)).toEqual([])
  })

  test('situation 3: SIGTERM keeps finished results, and the running test has used its turn without failing', async (context) => {
    const box = setUp(context)
    const {child, done} = box.start(samples(`run --limit 2 ${command}`), {env: {HANG: B}, detached: true})
    await until(() => box.has('pids'))
    if (isHeavy) await delay(2000) // The JVM that runs a class tells the build of it only after it has begun.
    process.kill(-child.pid, 'SIGTERM')
    for (const pid of lines(box.read('pids')))
      execFileSync('sh', ['-c', `sleep 0.5; kill -9 ${pid} 2>/dev/null || true`])
    expect((await done).code).toBe(143)
    expect(await outcomes(box)).toEqual(['passed', null, null, null])
    expect(await box.plan('--limit 2')).toEqual([id(C), id(D)])
  })
})

test.each([
  ['SIGINT', 130],
  ['SIGKILL', null],
])('situation 3: after %s the next run does not start with the test that hung', async (signal, code) => {
  const {command, id, create} = RUNNERS.pytest
  const box = create()
  const {child, done} = box.start(samples(`run ${command}`), {env: {HANG: NAMES[1]}, detached: true})
  await until(
    async () =>
      box.has('pids') &&
      (await box.outcomes())[id(NAMES[0])] === 'passed' &&
      JSON.stringify(await box.json('inspect events')).includes('[data]","started"'),
  )
  process.kill(Number(box.read('pids')), 'SIGKILL')
  process.kill(signal === 'SIGKILL' ? -child.pid : child.pid, signal)
  expect((await done).code).toBe(code)
  expect(await box.json('inspect')).toMatchObject({failing: [], neverRun: 3})
  expect(await box.plan('--limit 2')).toEqual(NAMES.slice(2).map(id))
})

test.each(['pytest', 'Mocha', 'any command'])(
  'situation 15: with an empty shard, %s runs nothing and exits 0',
  async (name) => {
    const box = RUNNERS[name].create()
    expect((await box.run(`run --shard 1/1000 ${RUNNERS[name].command}`)).stderr).toContain('Shard 1/1000 has no tests')
    expect(await box.run('plan --shard 1/1000')).toMatchObject({
      stdout: '',
      stderr: expect.stringContaining('has no tests'),
    })
    expect(box.takeLog()).toEqual([])
  },
)
