// One start of a runner with our hook in it, and the folder through which the two talk.
import {mkdtempSync, renameSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {setTimeout as delay} from 'node:timers/promises'
import type {Exit} from '../../run/process/exit'
import type {Context} from '../runner'
import {GrowingFile} from './growing-file'
import {ANSWER_FILE, FOLDER_VARIABLE, type Greeting, GREETING_FILE, MESSAGES_FILE, PARTIAL_FILE} from './messages'

const POLL_MS = 10

export interface Launch {
  command: string[]
  env?: NodeJS.ProcessEnv
  /** Passed to the hook. */
  notes?: unknown
  /** A file descriptor, if the output is not for the user. */
  stdout?: number
}

export class HookedProcess<Message, Answer> {
  readonly exit: Promise<Exit>
  /** Awaited whenever all that the hook has said so far is read. */
  onPoll?: () => void | Promise<void>
  /** All that the hook says, until the process has ended. */
  readonly messages: AsyncGenerator<Message, undefined>
  private readonly folder: string
  private hasEnded = false

  constructor({processes, scratch}: Context, {command, env, notes, stdout}: Launch) {
    this.folder = mkdtempSync(path.join(scratch, 'hook-'))
    writeFileSync(path.join(this.folder, GREETING_FILE), JSON.stringify({pid: process.pid, notes} satisfies Greeting))
    this.messages = this.read(new GrowingFile(path.join(this.folder, MESSAGES_FILE)))
    this.exit = processes.start(command, {env: {...env, [FOLDER_VARIABLE]: this.folder}, stdout}).exit
    const ended = (): boolean => (this.hasEnded = true)
    this.exit.then(ended, ended)
  }

  async firstMessage(): Promise<Message | undefined> {
    return (await this.messages.next()).value
  }

  /** Renamed into place, so that the hook never reads half of it. */
  answer(answer: Answer, name = ANSWER_FILE): void {
    const file = path.join(this.folder, path.basename(name))
    writeFileSync(`${file}.new`, JSON.stringify(answer))
    renameSync(`${file}.new`, file)
  }

  markPartial(): void {
    writeFileSync(path.join(this.folder, PARTIAL_FILE), '')
  }

  private async *read(file: GrowingFile): AsyncGenerator<Message, undefined> {
    for (let isLast = false; !isLast;) {
      await delay(POLL_MS)
      isLast = this.hasEnded
      for (const line of file.newLines()) yield JSON.parse(line) as Message
      await this.onPoll?.()
    }
    file.close()
  }
}
