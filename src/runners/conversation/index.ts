// What the adapters of JavaScript runners share. The unit is the file, and a hook in the runner does the work.
import {closeSync, fstatSync, openSync, readSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {packageFile} from '../../package'
import type {Result} from '../../suite/model'
import {type HookEvent, type Listed, type Orders, ORDERS_VARIABLE} from './hook'
import {type Context, EndedEarly, type Observer, type Runner, testsOf} from '../runner'

const POLL_MS = 50

export interface Launch {
  command: string[]
  env?: NodeJS.ProcessEnv
  /** Passed to the hook. */
  notes?: unknown
}

export interface Launches {
  list: Launch
  /** `notes` are those that the hook sent with its list. */
  run(files: string[], notes: unknown): Launch
  /** The arguments that filter nothing, such as a subcommand. */
  neutral?: string[]
}

export function hook(name: string): string {
  return packageFile(`dist/src/runners/${name}.js`)
}

export function converse({invocation, processes, scratch}: Context, launches: Launches): Runner {
  let listed: Listed | undefined
  let launched = 0

  /** Writes a launch's orders. `read` gives the events that are new since it was last called. */
  function prepare(
    {env, notes}: Launch,
    files?: string[],
  ): {env: NodeJS.ProcessEnv; read(): HookEvent[]; close(): void} {
    const base = path.join(scratch, String(++launched))
    const orders: Orders = {events: `${base}.events`, files, notes}
    writeFileSync(`${base}.orders`, JSON.stringify(orders))
    const descriptor = openSync(orders.events, 'w+')
    let position = 0
    const read = (): HookEvent[] => {
      const buffer = Buffer.alloc(fstatSync(descriptor).size - position)
      readSync(descriptor, buffer, {position})
      const whole = buffer.subarray(0, buffer.lastIndexOf('\n') + 1)
      position += whole.length
      return whole
        .toString()
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line) as HookEvent)
    }
    return {env: {...env, [ORDERS_VARIABLE]: `${base}.orders`}, read, close: () => closeSync(descriptor)}
  }

  return {
    async list() {
      const channel = prepare(launches.list)
      const {exit, showOutput} = await processes.capture(launches.list.command, channel)
      listed = channel.read().find((event) => event.type === 'listed')
      channel.close()
      if (!listed) {
        showOutput()
        throw new EndedEarly('The runner ended without listing its test files; nothing was run or recorded.', exit)
      }
      const isUnfiltered = invocation.args.every((argument) => launches.neutral?.includes(argument))
      const {files, bails, blind} = listed
      return {
        tests: files.map((file) => ({id: file, file})),
        wholeFolder: isUnfiltered ? process.cwd() : undefined,
        bails,
        blind,
      }
    },

    async run(batch, observer) {
      const files = testsOf(batch).map(({id}) => id)
      const launch = launches.run(files, listed?.notes)
      const channel = prepare(launch, files)
      const provisional = new Map<string, Result>()
      const poll = (): void => channel.read().forEach((event) => relay(event, observer, provisional))
      const timer = setInterval(poll, POLL_MS)
      try {
        return await processes.start(launch.command, channel).exit
      } finally {
        clearInterval(timer)
        poll()
        channel.close()
        for (const result of provisional.values()) observer.finished(result)
      }
    },
  }
}

function relay(event: HookEvent, observer: Observer, provisional: Map<string, Result>): void {
  if (event.type === 'listed') return
  const test = {id: event.file, file: event.file}
  if (event.type !== 'finished') return observer[event.type](test)
  const {outcome, durationMs, flaky, finishedAt} = event
  const result = {...test, outcome, durationMs, flaky, finishedAt}
  if (event.provisional) return void provisional.set(test.id, result)
  provisional.delete(test.id)
  observer.finished(result)
}
