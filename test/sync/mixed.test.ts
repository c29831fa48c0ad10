import {statSync} from 'node:fs'
import {setTimeout as delay} from 'node:timers/promises'
import fc from 'fast-check'
import {expect} from 'vitest'
import {Project} from '../../src/operations/project'
import {Sync} from '../../src/sync/sync'
import {slowNight, SLOW_SUITE} from '../bench/slow-nights'
import {git, Origin, REF} from '../support/git'
import {library, results} from '../support/library'
import {longTest, wideTest} from '../support/quick'
import {Sandbox, samples} from '../support/sandbox'
import {dumpViews} from '../support/sqlite'

const STEPS = Number(process.env.SYNC_STEPS ?? 50)

longTest(
  'after records, syncs, kills and compactions, all copies have each result once',
  {timeout: STEPS * 3000},
  async () => {
    const origin = new Origin()
    const clones = [0, 1, 2].map(() => origin.clone())
    const began = performance.now()
    for (const box of clones) await box.run('sync')
    const takesMs = (performance.now() - began) / clones.length
    const step = fc.record({
      box: fc.constantFrom(...clones),
      action: fc.constantFrom('record', 'record', 'sync', 'kill', 'kill', 'compact'),
      moment: fc.integer({min: 50, max: 170}),
    })
    const recorded = []
    for (const {box, action, moment} of fc.sample(fc.noBias(step), {seed: 14, numRuns: STEPS})) {
      const open = library({db: box.db})
      if (action === 'record') open.record(results([`t${recorded.push(box)}`]))
      if (action === 'compact') open.compact({keep: 0})
      open.close()
      if (action !== 'sync' && action !== 'kill') continue
      // What a killed sync leaves in the temporary folder goes with the sandbox.
      const {child, done} = box.start(samples('sync'), {env: {TMPDIR: box.root}})
      if (action === 'kill') void delay((takesMs * moment) / 100).then(() => child.kill('SIGKILL'))
      const {code, stderr} = await done
      expect([0, null], stderr).toContain(code)
    }
    const all = [...clones, origin.clone()]
    for (const box of [...all, ...all]) await box.run('sync')
    expect((await all[0].json('inspect tests')).map(({runs}) => runs)).toEqual(recorded.map(() => 1))
    for (const box of all) expect(dumpViews(box.db)).toEqual(dumpViews(all[0].db))
  },
)

const NIGHTS = Number(process.env.SYNC_NIGHTS ?? 17)

wideTest(
  `over ${NIGHTS} nights of slow tests, a fresh job fetches at most 10 MB, and its file stays under 30 MB`,
  {timeout: NIGHTS * 15_000},
  async () => {
    const [origin, box] = [new Origin(), new Sandbox()]
    const project = new Project(box.root, {}, {warn: () => {}})
    const most = {fetched: 0, file: 0}
    for (let night = 0; night < NIGHTS; night++) {
      const now = Date.now() - (NIGHTS - night) * 86_400_000
      slowNight(box.db, now, night)
      const sync = new Sync(project.store, box.root, origin.root, {})
      await sync.run(now + 4e6).finally(() => sync.close())
      const pack = (await origin.exec(['sh', '-c', `echo ${REF} | git pack-objects --revs --stdout | wc -c`])).stdout
      most.fetched = Math.max(most.fetched, Number(pack))
      most.file = Math.max(most.file, statSync(box.db).size)
    }
    project.close()
    console.log(`${NIGHTS} nights: at most ${most.fetched} bytes fetched, and a file of ${most.file}.`)
    expect(most.fetched).toBeLessThan(10e6)
    expect(most.file).toBeLessThan(30e6)
    expect(Number(git(origin, 'rev-list', '--count', REF))).toBeLessThan(NIGHTS)
    const fresh = origin.clone()
    await fresh.run('sync')
    expect(await fresh.json('inspect')).toMatchObject({tests: SLOW_SUITE.length, runs: NIGHTS})
  },
)
