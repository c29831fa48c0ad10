// A temporary project folder, and the built CLI run inside it.
import {spawn} from 'node:child_process'
import {existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {setTimeout as delay} from 'node:timers/promises'
import {expect, inject} from 'vitest'

export const PROJECT = path.resolve(import.meta.dirname, '../..')
export const BIN = path.join(PROJECT, 'bin/run.js')

export interface Options {
  input?: string | Buffer
  env?: Record<string, string | undefined>
  cwd?: string
  detached?: boolean
}

// Extra certificates would double the time that each Node takes to start.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(SAMPLES_|PYTEST_|VITEST|NODE_ENV$|NODE_EXTRA_CA_CERTS$|FORCE_COLOR$|GITHUB_)/.test(name),
)
export const TOOLS = path.join(PROJECT, '.tools/bin')
const PATH = [path.join(PROJECT, '.venv/bin'), path.join(PROJECT, 'node_modules/.bin'), process.env.PATH, TOOLS].join(
  path.delimiter,
)

export class Sandbox {
  readonly root = realpathSync(mkdtempSync(path.join(inject('sandboxes'), 'box-')))
  // pytest's plugins are off unless a test names them with -p.
  env = {...Object.fromEntries(inherited), PATH, PYTEST_DISABLE_PLUGIN_AUTOLOAD: '1', NO_COLOR: '1'}

  constructor(files: Record<string, string | Buffer> = {}) {
    this.write(files)
  }

  get db() {
    return this.path('.samples/samples.db')
  }

  path(name: string) {
    return path.resolve(this.root, name)
  }

  write(files: Record<string, string | Buffer>) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(path.dirname(this.path(name)), {recursive: true})
      writeFileSync(this.path(name), content)
    }
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8')
  }

  has(name: string) {
    return existsSync(this.path(name))
  }

  remove(name: string) {
    rmSync(this.path(name), {recursive: true, force: true})
  }

  /** The lines that tests have appended to ran.log since the last call. */
  takeLog() {
    const ran = this.has('ran.log') ? lines(this.read('ran.log')) : []
    this.remove('ran.log')
    return ran
  }

  start([program, ...args]: string[], {input = '', env, cwd = '.', detached}: Options = {}, keepInputOpen = false) {
    const child = spawn(program, args, {
      cwd: this.path(cwd),
      env: {...this.env, RAN_LOG: this.path('ran.log'), ...env},
      detached,
    })
    const output = {stdout: '', stderr: ''}
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text))
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text))
    child.stdin.on('error', () => {}) // It may exit without reading.
    if (!keepInputOpen) child.stdin.end(input)
    const done = new Promise<{code: number | null; stdout: string; stderr: string}>((resolve, reject) => {
      child.on('error', reject).on('close', (code) => resolve({code, ...output}))
    })
    return {child, done}
  }

  exec(command: string | string[], options?: Options) {
    return this.start(words(command), options).done
  }

  /** Runs `samples`, whatever comes of it. */
  attempt(args: string | string[], options?: Options) {
    return this.exec(samples(args), options)
  }

  /** Runs `samples`, which must exit 0. */
  async run(args: string | string[], options?: Options) {
    const result = await this.attempt(args, options)
    expect(result.code, result.stdout + result.stderr).toBe(0)
    return result
  }

  async json(args: string | string[], options?: Options) {
    const [command, ...rest] = words(args)
    return JSON.parse((await this.run([command, '--json', ...rest], options)).stdout)
  }

  async plan(args = '', list: string[] = []) {
    return lines((await this.run(`plan ${args}`, {input: list.join('\n')})).stdout)
  }

  record(results: object[], args = '') {
    return this.run(`record ${args}`, {input: JSON.stringify(results)})
  }

  /** The last outcome of each listed test. */
  async outcomes(args = '') {
    const tests = await this.json(`inspect tests ${args}`)
    return Object.fromEntries(tests.map((test) => [test.id, test.lastOutcome]))
  }
}

export function words(command: string | string[]) {
  return typeof command === 'string' ? command.split(' ').filter(Boolean) : command
}

export function samples(args: string | string[]) {
  return [process.execPath, BIN, ...words(args)]
}

export function lines(text: string) {
  return text.split('\n').filter(Boolean)
}

export async function until(holds: () => unknown) {
  for (let tries = 0; !(await holds()); tries++) {
    if (tries > 1500) throw new Error(`Gave up waiting for ${holds}`)
    await delay(50)
  }
}
