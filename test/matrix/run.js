// npm run test:matrix [-- CHOICE [ARGUMENTS OF VITEST…]]: installs the chosen runner versions, and tests with each.
const {existsSync, mkdirSync, readFileSync, writeFileSync} = require('node:fs')
const path = require('node:path')
const {nodeTool, run} = require('../../.ci/tools')
const {VERSIONS, chooseVersions} = require('./versions')

function install({name, packages, conda, folder}) {
  const manifest = JSON.stringify(conda ?? {private: true, dependencies: packages})
  const stamp = path.join(folder, 'installed')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === manifest) return
  console.error(`Installing ${name} …`)
  if (conda) {
    // They use the machine's JDK and linker.
    run(['micromamba', 'create', '-qy', '--no-deps', '--channel', 'conda-forge', '--prefix', folder, ...conda])
  } else {
    mkdirSync(folder, {recursive: true})
    writeFileSync(path.join(folder, 'package.json'), manifest)
    // Some need a later Node than the one that installs them, and bring it along.
    run(['npm', 'install', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {cwd: folder})
  }
  writeFileSync(stamp, manifest)
}

const [choice = 'all', ...args] = process.argv.slice(2)
const versions = chooseVersions(choice)
if (versions.length === 0 && !/^(checkout|pytest|Go)$/.test(choice)) {
  console.error(`Choose all, ends, checkout, a runner, or one of: ${VERSIONS.map(({name}) => name).join(', ')}.`)
  process.exit(2)
}
versions.forEach(install)
// With the checkout's versions, the wide cases of the other folders run too.
const folders = choice === 'checkout' ? [] : ['test/runners']
// A file may have no test for the chosen versions.
if (args[0] !== '--install')
  run([...nodeTool('vitest'), 'run', '--passWithNoTests', ...(args.length > 0 ? args : folders)], {
    env: {...process.env, MATRIX: choice},
  })
