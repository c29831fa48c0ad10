// Starts runners, and stops them.
import type {ChildProcess, StdioOptions} from 'node:child_process'
import {randomBytes} from 'node:crypto'
import {closeSync, openSync, readFileSync} from 'node:fs'
import {constants} from 'node:os'
import path from 'node:path'
import {setTimeout as delay} from 'node:timers/promises'
import {errorMessage, InputError} from '../../errors'
import {quote} from '../../text'
import {processTree, signalAll} from './tree'
import {EndedEarly, type Exit} from './exit'

export interface StartOptions {
  env?: NodeJS.ProcessEnv
  /** Only for a command that the user wrote and that holds no id. */
  shell?: boolean
  /** A file descriptor or `pipe`. By default the runner writes to our own streams. */
  stdout?: number | 'pipe'
  stderr?: number | 'pipe'
}

export interface Captured {
  exit: Exit
  stdout: string
  stdoutFile: string
  showOutput: (isWanted?: (line: string) => boolean) => void
}

export const INTERRUPTS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP']

/** Less than the 7.5 s that GitHub Actions leaves before it signals again. */
const GRACE_MS = 5000

export function signalCode(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal]
}

export class Processes {
  private readonly children = new Set<ChildProcess>()
  /** In the environment of all that we start, so that a process is found even after its parent is gone. */
  private readonly marker = `SAMPLES_JOB_${randomBytes(6).toString('hex')}`
  private stopping?: Promise<void>

  private captures = 0

  /** `output` is where the runner's standard output goes. */
  constructor(
    readonly output: typeof process.stdout | typeof process.stderr,
    private readonly scratch: string,
  ) {}

  get isStopping(): boolean {
    return this.stopping !== undefined
  }

  /** Runs a command whose output is for us. `showOutput` passes it on after all, or the lines of it that are wanted. */
  async capture(command: readonly string[], {env, shell}: StartOptions = {}): Promise<Captured> {
    const stdoutFile = path.join(this.scratch, `output-${++this.captures}`)
    const stderrFile = `${stdoutFile}.err`
    const [stdout, stderr] = [openSync(stdoutFile, 'w'), openSync(stderrFile, 'w')]
    const exit = await this.start(command, {env, shell, stdout, stderr}).exit.finally(() =>
      [stdout, stderr].forEach(closeSync),
    )
    if (this.isStopping) throw new EndedEarly('It was stopped.', exit)
    const text = readFileSync(stdoutFile, 'utf8')
    const showOutput = (isWanted: (line: string) => boolean = () => true): void => {
      process.stderr.write(readFileSync(stderrFile))
      this.output.write(text.split('\n').filter(isWanted).join('\n'))
    }
    return {exit, stdout: text, stdoutFile, showOutput}
  }

  start(
    [program = '', ...args]: readonly string[],
    options: StartOptions = {},
  ): {child: ChildProcess; exit: Promise<Exit>} {
    const stdio: StdioOptions = ['inherit', options.stdout ?? this.output.fd, options.stderr ?? 'inherit']
    const spawn = require('cross-spawn') as typeof import('cross-spawn')
    const child = spawn(program, args, {
      stdio,
      shell: options.shell,
      env: {...process.env, ...options.env, [this.marker]: '1'},
    })
    this.children.add(child)
    if (this.stopping) child.kill('SIGKILL')
    const exit = new Promise<Exit>((resolve, reject) => {
      child.once('error', (error) => {
        reject(
          new InputError(
            `Cannot start ${quote(program)}: ${errorMessage(error)}.`,
            'Check that it is installed and on the PATH.',
          ),
        )
      })
      child.once('exit', (code, signal) => {
        resolve({
          code: signal ? signalCode(signal) : (code ?? 1),
          interrupted: signal !== null && INTERRUPTS.includes(signal),
        })
      })
    }).finally(() => this.children.delete(child))
    return {child, exit}
  }

  /** Ends every process: by `signal` (unless they have had one already), and after a grace period by force. */
  stop(signal: NodeJS.Signals | undefined): Promise<void> {
    return (this.stopping ??= this.end(signal))
  }

  private async end(signal: NodeJS.Signals | undefined): Promise<void> {
    let tree = processTree(
      [...this.children].flatMap((child) => child.pid ?? []),
      this.marker,
    )
    if (signal) signalAll(tree, signal)
    const forceAt = performance.now() + GRACE_MS
    const giveUpAt = forceAt + GRACE_MS
    while (tree.length > 0 && performance.now() < giveUpAt) {
      if (performance.now() >= forceAt) signalAll(tree, 'SIGKILL')
      await delay(50)
      tree = process.platform === 'win32' && this.children.size === 0 ? [] : processTree(tree, this.marker)
    }
  }
}
