// Times commands side by side: in turn, round after round, so that they all meet the same noise.
const {readFileSync, rmSync, writeFileSync} = require('node:fs')
const path = require('node:path')

const FLOOR = {command: [process.execPath, path.join(__dirname, 'floor.js')]}

/**
 * A case is {command, state, prepare, space}: `state` is the database that it starts from, or null for none, and `space` its
 * workspace, if that is not the shared one.
 * Returns each case's median time, and for a Node process its peak memory, measured in a first round that is not timed.
 */
function compare(shared, cases, rounds) {
  const runs = Object.entries(cases).map(([name, details]) => ({name, ...details, times: []}))
  for (let round = 0; round <= rounds; round++) {
    for (const run of runs) {
      const {space = shared} = run
      const at = (name) => path.join(space.root, name)
      // Flushed, or the command's own sync would pay for the copy.
      if (run.state) writeFileSync(at('state.db'), readFileSync(at(run.state)), {flush: true})
      else rmSync(at('state.db'), {force: true})
      run.prepare?.()
      const [program, ...args] = run.command
      if (round > 0) run.times.push(space.time(run.command))
      else if (program !== process.execPath) space.time(run.command)
      else {
        space.time([program, '-r', path.join(__dirname, 'peak-memory.js'), ...args], {PEAK_FILE: at('peak')})
        run.megabytes = Number(readFileSync(at('peak'), 'utf8')) / 1e6
      }
    }
  }
  return Object.fromEntries(
    runs.map(({name, times, megabytes}) => [name, {ms: times.sort((a, b) => a - b)[times.length >> 1], megabytes}]),
  )
}

module.exports = {FLOOR, compare}
