// How much of a 20 s budget a run uses, by the wall clock of the whole command, on short tests with a known history.
const {RUNNERS, suite} = require('./suites')
const {printTable} = require('./table')
const {samples} = require('./workspace')

const BUDGET_MS = 20_000

const rows = (process.argv.length > 2 ? process.argv.slice(2) : RUNNERS).map((runner) => {
  const {space, command} = suite(runner, 130)
  const run = (budget, workers) => space.time(samples('run', '--budget', budget, '--', ...command(workers)))
  run('off', 2) // The history. The run with one worker then starts from a pace that is wrong.
  return [runner, ...[1, 2].map((workers) => `${Math.round((100 * run(`${BUDGET_MS}ms`, workers)) / BUDGET_MS)}%`)]
})
printTable(['Share of a 20 s budget used', 'One worker', 'Two workers'], rows)
