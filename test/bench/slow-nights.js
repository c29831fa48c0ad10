// Nights as `samples run` logs them for slow tests: an event for each result, which also says that the next test has begun.
const Sqlite = require('better-sqlite3')
const {open} = require('../..')
const {toRow} = require('../../dist/src/log/events')
const {Log} = require('../../dist/src/log/log')
const {Namer} = require('../../dist/src/log/names')

const SLOW_SUITE = Array.from({length: 10_000}, (_, index) => {
  const file = `tests/unit/area_${Math.floor(index / 500)}/test_module_${Math.floor(index / 25)}.py`
  return {id: `${file}::TestBehaviour::test_does_a_thing_${index}`, file}
})

/** Adds a run of 2,000 tests to a database, whose views are then behind. `night` counts from 0. */
function slowNight(file, now, night) {
  if (night === 0) {
    const samples = open({db: file})
    samples.plan({tests: SLOW_SUITE, limit: 1, now})
    samples.close()
  }
  const db = new Sqlite(file)
  const ledger = {balance: 0, partial: 0}
  const plan = {order: 'risk', budgetMs: 3e6, planned: 2000, estimateMs: 3e6, ledger, roomMs: 3e6}
  const rows = [toRow({type: 'run-planned', body: plan}, now + 9, now + 9)]
  for (let index = 0; index < 2000; index++) {
    const [test, next] = [0, 1].map((step) => SLOW_SUITE[(night * 2000 + index + step) % SLOW_SUITE.length])
    const namer = new Namer()
    const noise = Math.abs(Math.round(Math.sin(night * 2000 + index) * 1e6))
    const tests = [
      [...namer.name(test), noise % 700 ? 'passed' : 'failed', 1000 + (noise % 9999) / 10, -(noise % 75)],
      [...namer.name(next), 'started'],
    ]
    const time = now + 1500 * (index + 1) + (noise % 400)
    rows.push(toRow({type: 'results-recorded', body: {run: rows[0].id, files: namer.files, tests}}, time, time))
  }
  db.transaction(() => new Log(db).insert(rows))()
  db.close()
}

module.exports = {SLOW_SUITE, slowNight}
