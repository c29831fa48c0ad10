// Installs the tests' Python environments, where they are missing or out of date.
const {spawnSync} = require('node:child_process')
const {existsSync, readdirSync, rmSync, writeFileSync} = require('node:fs')
const {homedir} = require('node:os')
const path = require('node:path')
const {ROOT, isStale, run, venvFolder} = require('./tools')

/** The first of the candidates that is at least Python 3.`minor`. */
function firstPython(minor, candidates) {
  const check = `import sys, venv; sys.exit(sys.version_info < (3, ${minor}))`
  return candidates.find((candidate) => spawnSync(candidate, ['-c', check]).status === 0)
}

function findPython(minor, candidates) {
  const python = firstPython(minor, candidates)
  if (python) return python
  console.error(`The tests need Python 3.${minor} or later on the PATH.`)
  process.exit(1)
}

function pyenvPythons(version) {
  const folder = path.join(process.env.PYENV_ROOT ?? path.join(homedir(), '.pyenv'), 'versions')
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.startsWith(`${version}.`)) : []
  return names.map((name) => path.join(folder, name, 'bin', 'python'))
}

function installPython(name, requirements, choosePython) {
  const stamp = path.join(name, 'installed')
  if (!isStale(stamp, [requirements])) return
  console.error(`Installing ${requirements} into ${name} …`)
  rmSync(path.join(ROOT, name), {recursive: true, force: true})
  run([choosePython(), '-m', 'venv', name])
  run([path.join(venvFolder(name), 'python'), '-m', 'pip', 'install', '--quiet', '-r', requirements])
  writeFileSync(path.join(ROOT, stamp), '')
}

const usual = ['python3', 'python']
installPython('.venv', 'test/requirements.txt', () => findPython(10, usual))
// The oldest pytest that the plugin supports, on the oldest Python if this machine has it.
installPython('.venv-oldest', 'test/requirements-oldest.txt', () =>
  findPython(9, ['python3.9', ...pyenvPythons('3.9'), ...usual]),
)
// From Python 3.12 on, footprints are learnt in another way.
const latest = existsSync(path.join(ROOT, '.venv-latest/installed'))
  ? undefined
  : firstPython(12, [...usual, 'python3.12', ...pyenvPythons('3.12')])
if (latest) installPython('.venv-latest', 'test/requirements-latest.txt', () => latest)
