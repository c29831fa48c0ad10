// A temporary folder in which commands are timed.
const {spawnSync} = require('node:child_process')
const {mkdirSync, mkdtempSync, rmSync, writeFileSync} = require('node:fs')
const {tmpdir} = require('node:os')
const path = require('node:path')
const {ROOT, venvFolder} = require('../../.ci/tools')

const PATH = [venvFolder(), path.join(ROOT, 'node_modules/.bin'), process.env.PATH, path.join(ROOT, '.tools/bin')].join(
  path.delimiter,
)
// Extra certificates slow every start of Node.
const ENV = {
  ...process.env,
  PATH,
  NODE_EXTRA_CA_CERTS: undefined,
  PYTEST_DISABLE_PLUGIN_AUTOLOAD: '1',
  PYTHONDONTWRITEBYTECODE: undefined,
}

function samples(...args) {
  return [process.execPath, path.join(ROOT, 'bin/run.js'), ...args]
}

const SCRATCH = mkdtempSync(path.join(tmpdir(), 'samples-bench-'))
process.on('exit', () => rmSync(SCRATCH, {recursive: true, force: true}))

function workspace(files = {}) {
  const root = mkdtempSync(path.join(SCRATCH, 'space-'))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), {recursive: true})
    writeFileSync(path.join(root, name), content)
  }
  return {
    root,
    /** Returns the wall time in milliseconds. */
    time([program, ...args], env = {}) {
      const began = performance.now()
      const {status, stderr} = spawnSync(program, args, {
        cwd: root,
        env: {...ENV, ...env},
        stdio: ['ignore', 'ignore', 'pipe'],
        maxBuffer: 2 ** 28,
      })
      if (status !== 0) throw new Error(`${[program, ...args].join(' ')} ended with ${status}:\n${stderr}`)
      return performance.now() - began
    },
  }
}

module.exports = {ROOT, samples, workspace}
