// Cargo runs this in place of each test binary, and of rustdoc. It starts the real one as often as samples says.
import {spawn} from 'node:child_process'
import {appendFileSync} from 'node:fs'
import {constants} from 'node:os'
import type {Readable} from 'node:stream'
import {setTimeout as delay} from 'node:timers/promises'
import {join} from '../conversation/hook'
import type {Answer, Notes, Program, Question} from './messages'

/** The log is libtest's only report that stable Rust has, and that no output of a test can get into. */
const DEPRECATION = /warning: `--logfile` is deprecated\n?/
/** A process that a test has left behind may hold the pipes open for ever. */
const LINGER_MS = 200

const conversation = join()
const [role = '', ...words] = process.argv.slice(2)
const isRustdoc = role === 'rustdoc'
const {rustdoc} = (conversation?.greeting.notes ?? {}) as Notes
// A test that runs Cargo must not meet us again.
const env = {...process.env, RUSTDOC: rustdoc}

/** Takes out the user's arguments for libtest, and ourselves as the runner of each doc test. */
function commandWith(args: string[]): string[] {
  if (!isRustdoc) return [words[0] ?? '', ...args]
  const isReplaced = (word = ''): boolean => /^--(test-args|(test-)?runtool(-arg)?)$/.test(word)
  const kept: string[] = []
  for (let index = 0; index < words.length; index += isReplaced(words[index]) ? 2 : 1)
    if (!isReplaced(words[index])) kept.push(words[index] ?? '')
  return [rustdoc ?? 'rustdoc', ...kept, ...args.flatMap((word) => ['--test-args', word])]
}

async function start([program = '', ...args]: string[], {copyTo, isSilent}: Partial<Answer & {}>): Promise<number> {
  const child = spawn(program, args, {env, stdio: ['inherit', copyTo ? 'pipe' : 'inherit', 'pipe']})
  child.stdout?.on('data', (chunk: Buffer) => {
    appendFileSync(copyTo ?? '', chunk)
    if (!isSilent) process.stdout.write(chunk)
  })
  child.stderr?.on('data', (chunk: Buffer) => {
    process.stderr.write(chunk.toString('latin1').replace(DEPRECATION, ''), 'latin1')
  })
  const closed = new Promise((resolve) => child.once('close', resolve))
  const code = await new Promise<number>((resolve, reject) => {
    child.once('error', reject).once('exit', (code, signal) => {
      if (signal) process.stderr.write(`The test process ended with ${signal}.\n`)
      resolve(signal ? 128 + constants.signals[signal] : (code ?? 1))
    })
  })
  await Promise.race([closed, delay(LINGER_MS, null, {ref: false})])
  for (const pipe of [child.stdout, child.stderr] as (Readable | null)[]) pipe?.destroy()
  return code
}

async function main(): Promise<number> {
  // A build script may use rustdoc for something else.
  if (!conversation || (isRustdoc && !words.includes('--test')))
    return start(isRustdoc ? [rustdoc ?? 'rustdoc', ...words] : words, {})
  const packageName = process.env.CARGO_PKG_NAME ?? ''
  const key = isRustdoc ? `doc ${packageName}` : (words[0] ?? '')
  const program: Program = {key, isRustdoc, packageName, cwd: process.cwd()}
  let [first, code]: [number, number?] = [0]
  for (let asked = 0; ; asked++) {
    const answer = conversation.ask<Question, Answer>({...program, code, file: `answer-${process.pid}-${asked}`})
    if (!answer) return first
    code = await start(commandWith(answer.args), answer)
    first ||= code
  }
}

void main().then((code) => (process.exitCode = code))
