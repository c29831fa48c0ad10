// node test/bench/plant.js FOLDER GLOB -- COMMAND…: prints the nights for faults.js. It negates the conditions of the
// files that match, one at a time, and keeps those that make few tests fail.
const {spawnSync} = require('node:child_process')
const {createHash} = require('node:crypto')
const {readFileSync, rmSync, writeFileSync} = require('node:fs')
const path = require('node:path')
const {globSync} = require('tinyglobby')
const {samples, workspace} = require('./workspace')

const NIGHTS = Number(process.env.NIGHTS ?? 30)
const [folder, glob] = process.argv.slice(2)
const command = process.argv.slice(process.argv.indexOf('--') + 1)
const db = path.join(workspace().root, 'state.db')
const isPython = glob.endsWith('.py')
/** Any choice finds a fault that fails more than this share of the tests. Where the unit is the file, few are that rare. */
const RARE = isPython ? 0.02 : 0.05

function runAll(timeoutMs) {
  rmSync(db, {force: true})
  const [program, ...args] = samples('run', '--db', db, '--json', '--hard-timeout', `${timeoutMs}ms`, '--', ...command)
  const env = {...process.env, PYTHONDONTWRITEBYTECODE: '1'}
  const {stdout} = spawnSync(program, args, {cwd: folder, env, stdio: ['ignore', 'pipe', 'ignore']})
  return stdout.length > 0 ? JSON.parse(stdout) : undefined
}

/** The conditions that fill a line, within some function. */
const sites = globSync(glob, {cwd: folder})
  .sort()
  .flatMap((file) =>
    readFileSync(path.join(folder, file), 'latin1')
      .split('\n')
      .flatMap((text, index) => {
        const [, before, condition] = (isPython ? /^(\s+if )(.+):$/ : /^(\s+if \()(.+)\) \{$/).exec(text) ?? []
        return condition ? {file, line: index + 1, from: before.length, to: before.length + condition.length} : []
      }),
  )
const lot = (seed, site) =>
  createHash('sha256')
    .update(JSON.stringify([seed, site]))
    .digest('hex')
const shuffled = (seed) => sites.toSorted((a, b) => lot(seed, a).localeCompare(lot(seed, b)))

const began = performance.now()
const healthy = runAll(3_600_000)
const timeoutMs = Math.round(3 * (performance.now() - began))
const total = healthy.passed + healthy.failed.length + healthy.skipped
const nights = []
for (const fault of shuffled(0)) {
  const file = path.join(folder, fault.file)
  const text = readFileSync(file, 'latin1')
  const lines = text.split('\n')
  const line = lines[fault.line - 1]
  lines[fault.line - 1] =
    `${line.slice(0, fault.from)}${isPython ? 'not ' : '!'}(${line.slice(fault.from, fault.to)})${line.slice(fault.to)}`
  writeFileSync(file, lines.join('\n'), 'latin1')
  const report = runAll(timeoutMs)
  writeFileSync(file, text, 'latin1')
  const failing = report?.deferred === 0 ? report.failed.filter((id) => !healthy.failed.includes(id)) : []
  if (failing.length === 0 || failing.length > Math.max(1, RARE * total)) continue
  const harmless = shuffled(nights.length + 1).filter((site) => site !== fault)
  if (nights.push({fault, harmless: harmless.slice(0, 4), failing}) === NIGHTS) break
}
console.log(JSON.stringify({limit: Math.round(total / 10), nights}))
