// `npm start`: takes the example suite through two laps of short runs, in a temporary copy, and shows the state.
// Given a file name, it writes the HTML page there too.
const {spawnSync} = require('node:child_process')
const {cpSync, mkdtempSync, rmSync} = require('node:fs')
const {tmpdir} = require('node:os')
const path = require('node:path')

/** Far more than it takes, even if only one file fits a run. */
const MOST_RUNS = 30

const scratch = mkdtempSync(path.join(tmpdir(), 'samples-demo-'))
const cwd = path.join(scratch, 'shop')
process.on('exit', () => rmSync(scratch, {recursive: true}))
cpSync(path.join(__dirname, 'suite'), cwd, {recursive: true})

function samples(args, {stdout = 'inherit', env = {}} = {}) {
  if (stdout !== 'pipe') console.log(`\n$ samples ${args.join(' ')}`)
  const bin = path.join(__dirname, '../../bin/run.js')
  const PATH = [path.dirname(process.execPath), process.env.PATH].join(path.delimiter)
  const result = spawnSync(process.execPath, [bin, ...args], {
    cwd,
    stdio: ['ignore', stdout, 'inherit'],
    env: {...process.env, PATH, ...env},
  })
  if (result.status !== 0 && !(env.SHOP_BUG && result.status === 1)) process.exit(result.status ?? 1)
  return result.stdout
}

/** How many files fit a run depends on the machine, so each part of the story goes on until its point is made. */
function runUntil(story, isDone, env) {
  console.log(`\n# ${story}`)
  for (let run = 0; run < MOST_RUNS; run++) {
    samples(['run', '--budget', '1.5s', '--', 'node', '--test', '--test-concurrency=1'], {stdout: 'ignore', env})
    if (isDone(JSON.parse(samples(['inspect', '--json'], {stdout: 'pipe'})))) return
  }
  throw new Error(`That did not happen within ${MOST_RUNS} runs.`)
}

const hasLaps = (laps, {lap}) => lap.number > laps || (lap.number === laps && lap.done === lap.total)

runUntil('Twelve test files, of which a few fit a run. The first lap gives each a turn.', (state) => hasLaps(1, state))
runUntil('Now the tax is wrong. The second lap will find it.', ({failing}) => failing.length > 0, {SHOP_BUG: '1'})
runUntil(
  'The tax is mended. Its test goes first, and the lap goes on.',
  (state) => state.failing.length === 0 && hasLaps(2, state),
)
samples(['inspect', 'tests'])
samples(['inspect'])
if (process.argv[2]) samples(['inspect', '--html', path.resolve(process.argv[2])], {stdout: 'ignore'})
