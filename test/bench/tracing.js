// node test/bench/tracing.js FOLDER -- COMMAND…: what --affected costs on a pytest suite, side by side.
const path = require('node:path')
const {compare} = require('./compare')
const {printTable} = require('./table')
const {samples, workspace} = require('./workspace')

const command = process.argv.slice(process.argv.indexOf('--') + 1)
const space = workspace()
const inFolder = (...words) => ['sh', '-c', 'cd "$0" && exec "$@"', path.resolve(process.argv[2]), ...words]
const ours = (db, ...flags) =>
  inFolder(...samples('run', '--db', path.join(space.root, db), ...flags, '--', ...command))

space.time(ours('history.db', '--affected'))
const {plain, learning, without, quiet} = compare(
  space,
  {
    plain: {command: inFolder(...command)},
    learning: {command: ours('state.db', '--affected')},
    without: {state: 'history.db', command: ours('state.db')},
    quiet: {state: 'history.db', command: ours('state.db', '--affected')},
  },
  Number(process.env.ROUNDS ?? 5),
)
printTable(
  ['Run', 'Cost'],
  [
    [
      'learning every test',
      `${(learning.ms / plain.ms).toFixed(2)} × plain pytest, of ${(plain.ms / 1000).toFixed(1)} s`,
    ],
    ['with no change', `${(quiet.ms / without.ms).toFixed(2)} × without the flag`],
  ],
)
