// What the go command would do if left to itself.
import {existsSync, readFileSync} from 'node:fs'
import {availableParallelism} from 'node:os'
import path from 'node:path'
import {InputError} from '../../errors'
import {textField} from '../../formats/fields'
import {parseJson} from '../../formats/json'
import {EndedEarly} from '../../run/process/exit'
import type {Context} from '../runner'
import {GoArguments, splitQuoted} from './arguments'

/** The first with `-skip`, and with events that a test's own output cannot disturb. */
const OLDEST = '1.20'
const CPU_QUOTA_FILE = '/sys/fs/cgroup/cpu.max'

export interface Toolchain {
  args: GoArguments
  /** The words that go before a test binary. */
  exec: string[]
  /** How many packages run at once, and how many `t.Parallel()` tests in each. */
  widths: {packages: number; tests: number}
}

export async function readToolchain({invocation, processes}: Context): Promise<Toolchain> {
  const names = ['GOFLAGS', 'GOVERSION', 'GOOS', 'GOARCH', 'GOHOSTOS', 'GOHOSTARCH']
  const folder = new GoArguments(invocation.args).buildFlags.filter((flag) => flag.startsWith('-C='))
  const command = [...invocation.program, 'env', ...folder, '-json', ...names]
  const {exit, stdout, showOutput} = await processes.capture(command, invocation)
  if (exit.code !== 0) {
    showOutput()
    throw new EndedEarly('go env failed; nothing was run or recorded.', exit)
  }
  const values = parseJson(stdout, 'The output of go env')
  const [goflags, release = '', os, arch, hostOs, hostArch] = names.map((name) => textField(values, name))
  const version = /go(\d[\d.]*)/.exec(release)?.[1] ?? OLDEST
  if (version.localeCompare(OLDEST, 'en', {numeric: true}) < 0)
    throw new InputError(`Go ${version} is too old for samples to drive.`, `Use Go ${OLDEST} or later.`)

  const args = new GoArguments(invocation.args, goflags)
  const env = {...process.env, ...invocation.env}
  const exec = splitQuoted(args.value('exec') ?? '')
  const emulator = `go_${os}_${arch}_exec`
  const isForeign = os !== hostOs || arch !== hostArch
  if (exec.length === 0 && isForeign && isOnPath(emulator, env)) exec.push(emulator)
  const width = (flag: string): number => Math.max(1, Number(args.value(flag)) || Number(env.GOMAXPROCS) || cores())
  return {args, exec, widths: {packages: width('p'), tests: width('parallel')}}
}

function isOnPath(program: string, {PATH = ''}: NodeJS.ProcessEnv): boolean {
  return PATH.split(path.delimiter).some((folder) => existsSync(path.join(folder, program)))
}

/** Go heeds a container's quota, down to two cores. Node 20 does not. */
function cores(): number {
  const [quota, period] = existsSync(CPU_QUOTA_FILE) ? readFileSync(CPU_QUOTA_FILE, 'utf8').split(' ') : []
  return Math.min(availableParallelism(), Math.max(2, Math.ceil(Number(quota) / Number(period)) || Infinity))
}
