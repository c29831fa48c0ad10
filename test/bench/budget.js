// How much of its budget a run uses, by the wall clock of the whole command: with no history, and then with one.
const {BUILDS, RUNNERS, suite} = require('./suites')
const {printTable} = require('./table')
const {samples} = require('./workspace')

const rows = (process.argv.length > 2 ? process.argv.slice(2) : [...RUNNERS, ...BUILDS]).map((runner) => {
  const scale = BUILDS.includes(runner) ? 3 : 1
  const seconds = 20 * scale
  const {space, command} = suite(runner, 130, scale)
  const run = (budget, workers) => space.time(samples('run', '--budget', budget, '--', ...command(workers)))
  const share = (workers) => `${Math.round(run(`${seconds}s`, workers) / (10 * seconds))}%`
  const first = share(1)
  run('off', 2) // The history. The run with one worker then starts from a pace that is wrong.
  return [runner, `${seconds} s`, first, share(1), share(2)]
})
printTable(['Share of the budget used', 'Budget', 'First run', 'One worker', 'Two workers'], rows)
