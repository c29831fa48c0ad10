// `go test -exec` runs this in place of each test binary. It starts the binary as often as samples says.
import {spawn} from 'node:child_process'
import {existsSync, readFileSync, rmSync, writeSync} from 'node:fs'
import path from 'node:path'
import {type Answer, type Question, QUESTION_PREFIX} from './messages'

const POLL_MS = 2
const PATIENCE_MS = 120_000
/** Makes go begin a new line, whatever the tests left unfinished. */
const FRAME = '\x16'

const [folder = '', samplesPid = '', binary = '', ...args] = process.argv.slice(2)

function ask(code?: number): Answer {
  const question: Question = {file: `answer-${process.pid}`, code}
  // Go holds back a test's result until it reads a line such as the first.
  writeSync(1, `${FRAME}=== NAME\n${FRAME}${QUESTION_PREFIX}${JSON.stringify(question)}\n`)
  const file = path.join(folder, question.file)
  for (let waitedMs = 0; !existsSync(file); waitedMs += POLL_MS) {
    process.kill(Number(samplesPid), 0) // Throws once samples is gone.
    if (waitedMs > PATIENCE_MS) throw new Error('samples does not answer. The output of go must reach it unchanged.')
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS)
  }
  const answer = JSON.parse(readFileSync(file, 'utf8')) as Answer
  rmSync(file)
  return answer
}

/** Ours go first, as the binary reads no flag after a word that is none. */
function withFlags(flags: Record<string, string>): string[] {
  const isReplaced = (word = ''): boolean => Object.hasOwn(flags, /^--?test\.(\w+)/.exec(word)?.[1] ?? '')
  const kept = args.filter((word, index) => !isReplaced(word) && !/^--?test\.run$/.test(args[index - 1] ?? ''))
  return [...Object.entries(flags).map(([name, value]) => `-test.${name}=${value}`), ...kept]
}

function start([program = '', ...words]: string[]): Promise<number> {
  return new Promise((resolve) => {
    const child = spawn(program, words, {stdio: 'inherit'})
    const fail = (reason: string): void => {
      writeSync(1, `${reason}\n`)
      resolve(1)
    }
    // Go sends this to a binary that has outlived its -timeout, to get its stacks.
    process.removeAllListeners('SIGQUIT').once('SIGQUIT', () => {
      child.kill('SIGQUIT')
      process.exit(2)
    })
    child.once('error', (error) => fail(error.message))
    child.once('exit', (code, signal) => (code === null ? fail(`signal: ${signal}`) : resolve(code)))
  })
}

async function main(): Promise<void> {
  let code: number | undefined
  for (let answer; (answer = ask(code));) {
    code = await start([...answer.exec, binary, ...withFlags(answer.flags)])
    process.exitCode ||= code
  }
  // Go knows this line, and says so beside the package's "ok".
  if (code === undefined) writeSync(1, 'testing: warning: no tests to run\n')
}

void main()
