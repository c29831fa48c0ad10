// What the project's scripts share. It must work before anything is installed.
const {spawnSync} = require('node:child_process')
const {existsSync, readdirSync, statSync} = require('node:fs')
const path = require('node:path')

const ROOT = path.dirname(__dirname)

/** Runs a command in the project, and ends this process if it fails. */
function run([program, ...args], options = {}) {
  const shell = process.platform === 'win32' && program === 'npm'
  const {status, error} = spawnSync(program, args, {cwd: ROOT, stdio: 'inherit', shell, ...options})
  if (status === 0) return
  console.error(`Failed: ${[program, ...args].join(' ')}${error ? ` (${error.message})` : ''}`)
  process.exit(status ?? 1)
}

/** The command for a program that an installed package provides. */
function nodeTool(name, program = name) {
  const folder = path.join(ROOT, 'node_modules', name)
  const {bin} = require(path.join(folder, 'package.json'))
  return [process.execPath, path.join(folder, bin[program] ?? bin)]
}

function venvFolder(name = '.venv') {
  return path.join(ROOT, name, process.platform === 'win32' ? 'Scripts' : 'bin')
}

/** Lets better-sqlite3 compile on all cores, and with this very Node's headers where they are installed. */
function buildEnvironment() {
  const prefix = path.dirname(path.dirname(process.execPath))
  const hasHeaders = existsSync(path.join(prefix, 'include', 'node', 'node.h'))
  return {JOBS: 'max', ...process.env, ...(hasHeaders && {npm_config_nodedir: prefix})}
}

function modified(name) {
  const file = path.join(ROOT, name)
  const stat = statSync(file, {throwIfNoEntry: false})
  if (!stat?.isDirectory()) return stat?.mtimeMs ?? 0
  const sources = readdirSync(file, {recursive: true}).filter((entry) => entry.endsWith('.ts'))
  return Math.max(...sources.map((entry) => modified(path.join(name, entry))))
}

function isStale(product, sources) {
  return sources.some((source) => modified(source) > modified(product))
}

module.exports = {ROOT, isStale, run, nodeTool, venvFolder, buildEnvironment}
