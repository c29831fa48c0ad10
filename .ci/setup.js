// Installs and builds whatever is missing or out of date. With --python, the tests' Python environments too.
const {buildEnvironment, isStale, run} = require('./tools')

if (isStale('node_modules/.package-lock.json', ['package-lock.json'])) {
  console.error('Installing packages. If SQLite has to be compiled, this takes a minute or two …')
  run(['npm', 'ci', '--include=dev'], {env: buildEnvironment()})
}
if (isStale('dist/cli.js', ['src', 'commands', 'tsconfig.json', 'package-lock.json', '.ci/bundle.js']))
  require('./build')
if (process.argv.includes('--python')) require('./python')
