// The runner's side of the conversation. This file runs inside the runner, as does every `hook*.ts`.
import fs from 'node:fs'
import path from 'node:path'
import {Schedule} from './hook-schedule'
import {
  type Answer,
  ANSWER_FILE,
  FOLDER_VARIABLE,
  type Greeting,
  GREETING_FILE,
  type Listed,
  type Message,
  MESSAGES_FILE,
  PARTIAL_FILE,
} from './messages'

const POLL_MS = 2

// Held from the start, because tests in this process may replace them.
const {existsSync, openSync, readFileSync, writeFileSync, writeSync} = fs
const exit = process.exit.bind(process)

/** Undefined in the runner's workers, and in a runner that a test has started: only the first to ask takes part. */
export function join(): Conversation | undefined {
  const folder = process.env[FOLDER_VARIABLE]
  delete process.env[FOLDER_VARIABLE]
  return folder ? new Conversation(folder) : undefined
}

export function sayThresholdsAreOff(): void {
  process.stderr.write('samples: The coverage thresholds were not applied, as only part of the suite ran.\n')
}

export class Conversation {
  readonly greeting: Greeting
  private readonly messages: number

  constructor(readonly folder: string) {
    this.greeting = JSON.parse(readFileSync(path.join(folder, GREETING_FILE), 'utf8')) as Greeting
    this.messages = openSync(path.join(folder, MESSAGES_FILE), 'a')
  }

  send(message: Message): void {
    writeSync(this.messages, `${JSON.stringify(message)}\n`)
  }

  markPartial(): void {
    writeFileSync(path.join(this.folder, PARTIAL_FILE), '')
  }

  /** The runner has found no test, and will give its own verdict on that. */
  listNothing(): void {
    this.send({type: 'listed', files: [], isPartial: true})
  }

  /** Ends the runner before any test has begun. samples then shows the two sentences as its own error. */
  refuse(problem: string, hint: string): never {
    this.send({type: 'refused', problem, hint})
    return exit(2)
  }

  requireVersion(runner: string, version: string, oldest: string): void {
    if (version.localeCompare(oldest, 'en', {numeric: true}) >= 0) return
    this.refuse(`${runner} ${version} is too old for samples to drive.`, `Use ${runner} ${oldest} or later.`)
  }

  /** For a release that lacks something which the hook relies on. */
  refuseVersion(runner: string, version: string): never {
    return this.refuse(
      `samples cannot drive ${runner} ${version}.`,
      'Use a version that docs/runners.md names, or upgrade samples.',
    )
  }

  /**
   * Says which files exist, and waits for their order. A file is named once for each part in which it runs, as in
   * two projects. If nothing is to run, the process ends here.
   */
  list(listed: Listed, workers = 1): Schedule {
    return this.tryList(listed, workers) ?? exit(0)
  }

  /** The same, for a runner that has something to tear down by now: undefined if nothing is to run. */
  tryList(listed: Listed, workers = 1): Schedule | undefined {
    this.send({type: 'listed', ...listed, files: [...new Set(listed.files)]})
    const answer = this.awaitAnswer<Answer>(ANSWER_FILE)
    if (!answer) this.markPartial()
    return answer ? new Schedule(this, answer, listed.files, workers) : undefined
  }

  /** For a hook that has questions of its own. Each names the file for its answer. */
  ask<Question extends {file: string}, Reply>(question: Question): Reply {
    writeSync(this.messages, `${JSON.stringify(question)}\n`)
    return this.awaitAnswer(question.file)
  }

  private awaitAnswer<Reply>(name: string): Reply {
    const file = path.join(this.folder, name)
    while (!existsSync(file)) {
      process.kill(this.greeting.pid, 0) // Throws once samples is gone.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS)
    }
    return JSON.parse(readFileSync(file, 'utf8')) as Reply
  }
}
