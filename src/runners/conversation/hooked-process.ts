// One start of a runner with our hook in it, and the folder through which the two talk.
import {closeSync, fstatSync, mkdtempSync, openSync, readSync, renameSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {setTimeout as delay} from 'node:timers/promises'
import type {Exit} from '../../run/process/exit'
import type {Context} from '../runner'
import {
  type Answer,
  ANSWER_FILE,
  FOLDER_VARIABLE,
  type Greeting,
  GREETING_FILE,
  type Message,
  MESSAGES_FILE,
} from './messages'

const POLL_MS = 10

export interface Launch {
  command: string[]
  env?: NodeJS.ProcessEnv
  /** Passed to the hook. */
  notes?: unknown
}

export class HookedProcess {
  readonly exit: Promise<Exit>
  /** All that the hook says, until the process has ended. */
  readonly messages: AsyncGenerator<Message, undefined>
  private readonly folder: string
  private hasEnded = false

  constructor({processes, scratch}: Context, {command, env, notes}: Launch) {
    this.folder = mkdtempSync(path.join(scratch, 'hook-'))
    writeFileSync(path.join(this.folder, GREETING_FILE), JSON.stringify({pid: process.pid, notes} satisfies Greeting))
    this.messages = this.read(openSync(path.join(this.folder, MESSAGES_FILE), 'w+'))
    this.exit = processes.start(command, {env: {...env, [FOLDER_VARIABLE]: this.folder}}).exit
    const ended = (): boolean => (this.hasEnded = true)
    this.exit.then(ended, ended)
  }

  async firstMessage(): Promise<Message | undefined> {
    return (await this.messages.next()).value
  }

  /** Renamed into place, so that the hook never reads half of it. */
  answer(answer: Answer): void {
    const file = path.join(this.folder, ANSWER_FILE)
    writeFileSync(`${file}.new`, JSON.stringify(answer))
    renameSync(`${file}.new`, file)
  }

  private async *read(descriptor: number): AsyncGenerator<Message, undefined> {
    for (let position = 0, isLast = false; !isLast;) {
      await delay(POLL_MS)
      isLast = this.hasEnded
      const buffer = Buffer.alloc(fstatSync(descriptor).size - position)
      readSync(descriptor, buffer, {position})
      const whole = buffer.subarray(0, buffer.lastIndexOf('\n') + 1)
      position += whole.length
      for (const line of whole.toString().split('\n').slice(0, -1)) yield JSON.parse(line) as Message
    }
    closeSync(descriptor)
  }
}
