// From Vitest 4, a pool talks to each worker through the `PoolWorker` interface. A stand-in answers for the worker,
// brings each file to the gate, and starts the real worker only for a file that passes.
import {EventEmitter} from 'node:events'
import type {Gate, WorkerFile} from './hook-gate'
import type {Installation} from './hook-vitest'

interface Message {
  __vitest_worker_request__?: true
  __vitest_worker_response__?: true
  type?: string
  error?: unknown
  context?: {files?: WorkerFile[]; config?: {name?: string}}
}

interface Worker {
  start(): Promise<void>
  stop(...args: unknown[]): Promise<void>
  send(message: Message): void
  on(event: string, listener: (data: unknown) => void): unknown
  off(event: string, listener: (data: unknown) => void): unknown
  deserialize(data: unknown): Message
}

const METHODS = ['start', 'stop', 'send', 'on', 'off', 'deserialize'] as const
type Methods = Record<(typeof METHODS)[number], (...args: unknown[]) => unknown>

/** False if this Vitest has no such workers. Those of the VM pools extend these two. */
export async function gateWorkers(installation: Installation, gate: Gate): Promise<boolean> {
  const classes = await installation.load<Record<string, {prototype: Methods} | undefined>>('vitest', 'dist/node.js')
  for (const name of ['ForksPoolWorker', 'ThreadsPoolWorker']) {
    const prototype = classes[name]?.prototype
    if (!prototype || !METHODS.every((method) => method in prototype)) return false
    const real = bind(prototype)
    const start = prototype.start
    prototype.start = function (this: Methods) {
      const worker = {...real(this), start: start.bind(this)} as Worker
      Object.assign(this, bind(StandIn.prototype as unknown as Methods)(new StandIn(worker, gate)))
      return Promise.resolve()
    }
  }
  return true
}

function bind(methods: Methods): (self: object) => Methods {
  return (self) => Object.fromEntries(METHODS.map((name) => [name, methods[name].bind(self)])) as Methods
}

class StandIn extends EventEmitter implements Worker {
  private greeting: Message = {}
  private isStarted = false
  private awaited?: {type: string; resolve: (answer: Message) => void; reject: (error: unknown) => void}

  constructor(
    private readonly worker: Worker,
    private readonly gate: Gate,
  ) {
    super()
  }

  async start(): Promise<void> {
    await this.worker.start()
    this.isStarted = true
    this.worker.on('message', (data) => this.receive(this.worker.deserialize(data)))
    for (const event of ['error', 'exit']) {
      this.worker.on(event, (...args) => {
        // The pool hears of it once the gate has, which names the file.
        this.awaited?.reject(new Crash())
        setImmediate(() => this.listenerCount(event) > 0 && this.emit(event, ...args))
      })
    }
    const {error} = await this.ask(this.greeting, 'started')
    if (error) throw new Error('The worker failed to start.', {cause: error})
  }

  async stop(...args: unknown[]): Promise<void> {
    if (this.isStarted) await this.worker.stop(...args)
  }

  send(message: Message): void {
    const type = message.__vitest_worker_request__ && message.type
    if (type === 'start') {
      this.greeting = message
      this.answer({type: 'started'})
    } else if (type === 'run') {
      this.run(message).catch((error) => error instanceof Crash || this.emit('error', error))
    } else if (this.isStarted) this.worker.send(message)
    else if (type === 'stop') this.answer({type: 'stopped'})
  }

  deserialize(data: unknown): Message {
    return data as Message
  }

  /** Without isolation, a lone worker is sent all files at once. It gets them one by one. */
  private async run(request: Message): Promise<void> {
    let last: Message = {type: 'testfileFinished'}
    for (const file of request.context?.files ?? []) {
      await this.gate.pass([this.gate.take(file, this.greeting.context?.config?.name)], async () => {
        if (!this.isStarted) await this.start()
        last = await this.ask({...request, context: {...request.context, files: [file]}}, 'testfileFinished')
        if (last.error) throw new Error('The worker failed to run a file.', {cause: last.error})
      })
    }
    this.answer(last)
  }

  private ask(request: Message, type: string): Promise<Message> {
    return new Promise((resolve, reject) => {
      this.awaited = {type, resolve, reject}
      this.worker.send(request)
    })
  }

  private receive(message: Message): void {
    if (message?.__vitest_worker_response__ && this.awaited && message.type === this.awaited.type)
      this.awaited.resolve(message)
    else this.emit('message', message)
  }

  private answer(message: Message): void {
    setImmediate(() => this.emit('message', {...message, __vitest_worker_response__: true}))
  }
}

/** The real worker has ended, and tells the pool of that itself. */
class Crash extends Error {}
