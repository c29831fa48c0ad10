// npm run bench:faults -- FOLDER NIGHTS.json -- COMMAND…: how often a plan of a tenth of the tests holds one that a
// planted fault makes fail. docs/affected.md gives the method. NIGHTS.json is made by plant.js.
const {spawnSync} = require('node:child_process')
const {readFileSync, rmSync, writeFileSync} = require('node:fs')
const path = require('node:path')
const {printTable} = require('./table')
const {samples, workspace} = require('./workspace')

const [folder, nightsFile] = process.argv.slice(2)
const command = process.argv.slice(process.argv.indexOf('--') + 1)
const {limit, nights} = JSON.parse(readFileSync(nightsFile, 'utf8'))
const scratch = workspace().root
const db = path.join(scratch, 'state.db')
const isPython = command.join(' ').includes('pytest')

function run([program, ...args], env = {}) {
  const options = {cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28}
  return spawnSync(program, args, {...options, env: {...process.env, PYTHONDONTWRITEBYTECODE: '1', ...env}}).stdout
}

/** Does `work` while the night's edits are in the files. The columns of a site count bytes. */
function withEdits({fault, harmless}, work) {
  const [broken, intact] = isPython ? ['not (', 'True and ('] : ['!(', 'true && (']
  const originals = new Map()
  for (const site of [fault, ...harmless]) {
    const file = path.join(folder, site.file)
    const text = readFileSync(file, 'latin1')
    if (!originals.has(file)) originals.set(file, text)
    const lines = text.split('\n')
    const line = lines[site.line - 1]
    const condition = `${site === fault ? broken : intact}${line.slice(site.from, site.to)})`
    lines[site.line - 1] = line.slice(0, site.from) + condition + line.slice(site.to)
    writeFileSync(file, lines.join('\n'), 'latin1')
  }
  try {
    return work()
  } finally {
    for (const [file, text] of originals) writeFileSync(file, text, 'latin1')
  }
}

// The faults add no test, so the known ones are planned, as a dry run would list them.
const planned = (...flags) =>
  JSON.parse(run(samples('plan', '--known', '--db', db, '--limit', String(limit), '--dry-run', '--json', ...flags)))
const holdsFailing = (ids, {failing}) => Number(ids.some((id) => failing.includes(id)))
const ofSamples =
  (...flags) =>
  (night) =>
    holdsFailing(
      planned(...flags).tests.map(({id}) => id),
      night,
    )

run(samples('run', '--db', db, '--budget', 'off', '--affected', '--', ...command))
const total = limit + planned().deferred.length

const CHOICES = {
  '`--affected`': ofSamples('--affected'),
  '`--affected --order risk`': ofSamples('--affected', '--order', 'risk'),
  /** The exact chance that a draw holds a failing test. */
  random: ({failing}) => 1 - failing.reduce((miss, _, drawn) => miss * Math.max(0, 1 - limit / (total - drawn)), 1),
}

if (isPython && run([...command, '--help']).includes('--testmon')) {
  const TESTMON_DATAFILE = path.join(scratch, 'testmon')
  run([...command, '--testmon'], {TESTMON_DATAFILE})
  const learnt = readFileSync(TESTMON_DATAFILE)
  CHOICES['pytest-testmon, its first tests'] = (night) => {
    for (const suffix of ['-wal', '-shm']) rmSync(TESTMON_DATAFILE + suffix, {force: true})
    writeFileSync(TESTMON_DATAFILE, learnt)
    const listed = run([...command, '--testmon', '--collect-only', '-q'], {TESTMON_DATAFILE}).split('\n')
    return holdsFailing(listed.filter((line) => line.includes('::')).slice(0, limit), night)
  }
}

const scores = nights.map((night) => withEdits(night, () => Object.values(CHOICES).map((caught) => caught(night))))
const share = (column) => (scores.reduce((sum, row) => sum + row[column], 0) / nights.length).toFixed(2)
printTable(
  [`${limit} of ${total} tests`, `Share of ${nights.length} faults caught`],
  Object.keys(CHOICES).map((name, column) => [name, share(column)]),
)
