import {
  copyFileSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import {setTimeout as delay} from 'node:timers/promises'
import Sqlite from 'better-sqlite3'
import fc from 'fast-check'
import {describe, expect, test} from 'vitest'
import {ids, library, names, results} from '../support/library'
import {PROJECT, Sandbox, samples} from '../support/sandbox'
import {eventIds, sql, withSqlite} from '../support/sqlite'
import {longTest, wideTest} from '../support/quick'

const DAY = 86_400_000

/** A process that opens the database anew for each of its calls. */
function worker(box: Sandbox, times: number, call: string) {
  const script = `for (let i = 0; i < ${times}; i++) { const samples = require('${PROJECT}').open({db: 'state.db'}); ${call}; samples.close() }`
  return box.exec([process.execPath, '-e', script])
}

longTest('eight processes that each record 25 times into one new file lose nothing', async () => {
  const box = new Sandbox()
  const exits = await Promise.all(
    names(8).map((id) => worker(box, 25, `samples.record([{id: '${id}', outcome: 'passed'}])`)),
  )
  expect(exits.map(({code, stderr}) => [code, stderr])).toEqual(Array(8).fill([0, '']))
  expect((await box.json('inspect tests --db state.db')).map(({runs}) => runs)).toEqual(Array(8).fill(25))
})

longTest('writers that wait during compactions lose nothing', async () => {
  const box = new Sandbox()
  const writers = names(4).map((id) => worker(box, 60, `samples.record([{id: '${id}', outcome: 'passed'}])`))
  const exits = await Promise.all([
    ...writers,
    worker(box, 40, 'samples.compact({keep: 0}); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)'),
  ])
  expect(exits.map(({stderr}) => stderr).join('')).toBe('')
  expect((await box.json('inspect tests --db state.db')).map(({runs}) => runs)).toEqual(Array(4).fill(60))
  expect((await box.json('inspect events --db state.db'))[0].type).toBe('log-compacted')
  await box.run('inspect verify --db state.db')
})

const KILLS = Number(process.env.KILLS ?? 12)

longTest(
  `after each of ${KILLS} kills, the file verifies and every write is there whole or not at all`,
  {timeout: 60_000 + KILLS * 5000},
  async () => {
    const suite = names(8000)
    const box = new Sandbox({'results.json': JSON.stringify(results(suite))})
    await box.run('record results.json')
    const commands = {record: 'record results.json', merge: 'merge source.db', compact: 'compact --keep 0'}
    const moments = fc.sample(fc.noBias(fc.integer({min: 40, max: 110})), {seed: 7, numRuns: 20 * KILLS})
    const takes = {}
    let [kills, runs] = [0, 1]
    for (let round = 0; kills < KILLS; round++) {
      const name = Object.keys(commands)[round % 3]
      if (name !== 'record') {
        // Something to merge, or to fold.
        if (name === 'merge') copyFileSync(box.db, box.path('source.db'))
        const other = library({db: name === 'merge' ? box.path('source.db') : box.db})
        other.record(results(suite))
        other.close()
        runs += Number(name === 'compact')
      }
      const began = performance.now()
      const {child, done} = box.start(samples(commands[name]))
      if (takes[name]) void delay((takes[name] * moments[round]) / 100).then(() => child.kill('SIGKILL'))
      const {code} = await done
      if (code === 0) takes[name] = performance.now() - began
      else kills++
      expect([0, null]).toContain(code)

      expect(await box.json('inspect verify')).toMatchObject({ok: true})
      const reader = library({db: box.db})
      const counts = [...new Set(reader.tests().map((test) => test.runs))]
      reader.close()
      const written = runs + Number(name !== 'compact')
      expect(code === 0 ? [[written]] : [[runs], [written]]).toContainEqual(counts)
      ;[runs] = counts
    }
  },
)

test('a writer that is killed in mid-write leaves a journal, which even inspect rolls back', async () => {
  const box = new Sandbox()
  await box.record(results(['a']))
  const script = `const db = new (require('${PROJECT}/node_modules/better-sqlite3'))('${box.db}')
    db.exec("PRAGMA cache_size = 1; BEGIN; DELETE FROM tests; INSERT INTO receipts VALUES (hex(randomblob(500000)))")
    process.kill(process.pid, 'SIGKILL')`
  await box.exec([process.execPath, '-e', script])
  expect(box.has(`${box.db}-journal`)).toBe(true)
  expect(await box.json('inspect verify')).toMatchObject({ok: true})
  expect(readdirSync(box.path('.samples'))).toEqual(['samples.db'])
})

describe('situation 23', () => {
  async function isRescued(box: Sandbox, {code, stderr}, recover = () => {}) {
    expect(code, stderr).toBe(3)
    expect(stderr).toContain(box.db)
    recover()
    await box.run(['record', /samples record (\S+)/.exec(stderr)[1]])
    expect((await box.outcomes()).t01).toBe('failed')
  }
  const input = JSON.stringify(results(['t01'], 'failed'))

  test.each(['record', 'record --stream'])(
    '%s waits for a lock for a bounded time, and keeps the results',
    async (command) => {
      const box = new Sandbox()
      await box.plan('', names(1))
      const holder = new Sqlite(box.db).exec('BEGIN EXCLUSIVE')
      await isRescued(box, await box.attempt(`${command} --lock-timeout 0.3s`, {input: input.slice(1, -1)}), () =>
        holder.close(),
      )
    },
  )

  test('a disk that will take no more keeps them too', async () => {
    const box = new Sandbox()
    await box.plan('', names(2000))
    await isRescued(
      box,
      await box.exec(['sh', '-c', 'trap "" XFSZ; ulimit -f 8; exec "$@"', 'sh', ...samples('record')], {input}),
    )
  })
})

test('situations 24 and 25: the file alone is the whole state, and each plan shows its age and run count', async () => {
  const [first, second] = [new Sandbox(), new Sandbox({'.samples/samples.db': ''})]
  expect((await second.run('plan --dry-run', {input: 'a'})).stderr).toContain('State: 0 runs, begun just now')
  const open = library({db: first.db})
  for (const days of [9, 8]) open.night({tests: names(3), limit: 1, now: Date.now() - days * DAY})
  copyFileSync(first.db, second.db)
  expect(await second.run('plan --limit 1')).toMatchObject({
    stdout: 't03\n',
    stderr: expect.stringContaining('State: 2 runs, begun 9d ago'),
  })
})

describe('a damaged file', () => {
  function withHistory(nights = 60) {
    const box = new Sandbox()
    const open = library({db: box.db})
    for (let night = 0; night < nights; night++) open.night({tests: names(300), limit: 50})
    open.close()
    return box
  }

  longTest.each([0.6, 0.999])(
    'cut to %d of its size is refused, or healed with the events that can be read',
    async (share) => {
      const box = withHistory(240) // So that most pages hold events, and the cut falls among them.
      const before = eventIds(box.db)
      truncateSync(box.db, Math.floor(statSync(box.db).size * share))
      expect(await box.attempt('plan')).toMatchObject({
        code: 3,
        stderr: expect.stringContaining('--overwrite-broken-db'),
      })
      expect((await box.run('plan --overwrite-broken-db')).stderr).toContain('samples.db.broken')
      const saved = eventIds(box.db).filter((id) => before.includes(id))
      expect(saved.length).toBeGreaterThan(before.length * (share - 0.35))
      expect(ids(await box.json('inspect tests'))).toEqual(names(300))
      await box.run('inspect verify')
    },
  )

  // Everywhere, as the first may be a dead copy in a page's free space.
  const overwrite = (box, from, to) =>
    writeFileSync(box.db, readFileSync(box.db, 'latin1').replaceAll(from, to), 'latin1')

  // A page keeps its entries at its end.
  function breakIndex(box) {
    const query = "SELECT rootpage * page_size FROM sqlite_schema, pragma_page_size WHERE name = 'events_order'"
    const pageEnd = withSqlite(box.db, (db) => db.prepare(query).pluck().get())
    writeSync(openSync(box.db, 'r+'), Buffer.alloc(900, 7), 0, 900, pageEnd - 900)
  }

  longTest.each([
    [
      'an edited event',
      (box) => overwrite(box, '"t77","passed"', '"t77","failed"'),
      /Event \w+ \(results-recorded.* does not match its content/,
    ],
    [
      'an edited view',
      (box) => sql(box.db, "UPDATE last_success SET at = '2020-01-01T00:00:00.000Z'"),
      /last_success differs .* for "t01"/,
    ],
    ['a dropped view', (box) => sql(box.db, 'DROP TABLE file_hash'), /"file_hash" is missing/],
    ['a broken index', breakIndex, /SQLite reports/],
  ])('with %s fails verify, and a merge into a new file mends it', async (_, damage, message) => {
    const box = withHistory()
    damage(box)
    expect(await box.attempt('inspect verify')).toMatchObject({code: 1, stdout: expect.stringMatching(message)})
    await box.run(`merge ${box.db} --db new.db --overwrite-broken-db`)
    expect((await box.json('inspect verify --db new.db')).events).toBeGreaterThanOrEqual(111)
  })
})

wideTest('a year of nightly runs of 2,000 of 10,000 tests stays under 65 MB, and under 25 MB compacted', async () => {
  const box = new Sandbox()
  const open = library({db: box.db})
  const tests = names(10_000).map(
    (name, index) =>
      `tests/unit/area_${Math.floor(index / 500)}/test_module_${Math.floor(index / 25)}.py::TestBehaviour::test_does_a_thing_${name}`,
  )
  const start = Date.now() - 365 * DAY
  for (let night = 0; night < 365; night++) {
    const now = start + night * DAY
    const planned = open.planIds({tests: night === 0 ? tests.toSorted() : undefined, limit: 2000, budget: 'off', now})
    const result = (id, index) => ({
      id,
      outcome: (index + night) % 700 ? 'passed' : 'failed',
      durationMs: 100 + ((index * 37) % 2900),
      finishedAt: now + index * 1500,
    })
    open.record(planned.map(result), {now: now + 3e6})
  }
  const {bytesBefore, bytesAfter} = open.compact()
  console.log(`A year: ${bytesBefore} bytes, and ${bytesAfter} compacted.`)
  expect(bytesBefore).toBeLessThan(65e6)
  expect(bytesAfter).toBeLessThan(25e6)
})
