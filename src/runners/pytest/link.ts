// The line to the Python plugin: JSON Lines over a local socket. Each pytest process connects, xdist's workers too.
import {randomUUID} from 'node:crypto'
import {once} from 'node:events'
import {createServer, type Socket} from 'node:net'
import path from 'node:path'
import {setTimeout as delay} from 'node:timers/promises'
import type {Trace} from '../../changes/python/trace'
import type {Outcome} from '../../suite/model'

/** Must equal `PROTOCOL` in the plugin, which may have been installed with pip from another release. */
export const PROTOCOL = 3

/** Waking for each message slows quick tests by a tenth. A socket's buffer holds what comes in this time. */
const REST_MS = 20

export interface Hello {
  type: 'hello'
  protocol: number
  rootdir: string
  /** The `--samples*` options that were given, by the names of our own flags. */
  options: Record<string, string | boolean>
  /** pytest will run no test, as with `--collect-only`. */
  dryRun: boolean
  workers: number
}

export interface Collected {
  type: 'collected'
  /** Node ids, with absolute paths. Later messages name a test by its index here. */
  tests: string[]
  deselected: string[]
  wholeFiles: string[]
  /** Nothing narrowed or hindered the collection. */
  complete: boolean
  /** A plugin or the suite has a say in the order. */
  imposesOrder: boolean
  needs: Record<number, number[]>
  bails: boolean
  loadedFiles: string[]
}

export type Message =
  | Hello
  | Collected
  | {type: 'clock'}
  | {type: 'started'; test: number}
  | {type: 'finished'; test: number; outcome: Outcome; ms: number; flaky: boolean}
  // `refused` has the tests that the process has found no time for since it last said so.
  | {type: 'mayStop'; refused: number[]}
  | {type: 'done'; refused: number[]; trace: (Trace & {tests: Record<number, number[]>}) | null}
  | {type: 'summary'}
  | {type: 'interrupted'}

export interface Peer {
  reply(answer: object): void
  closed: Promise<void>
}

export class Link {
  /** Set once no peer waits for an answer with each test. */
  mayRest = false
  private readonly sockets = new Set<Socket>()
  private readonly server = createServer({highWaterMark: 1}, (socket) => this.accept(socket))

  private constructor(
    readonly address: string,
    private readonly receive: (message: Message, peer: Peer) => void,
  ) {}

  static async listen(scratch: string, receive: (message: Message, peer: Peer) => void): Promise<Link> {
    const link = new Link(addressIn(scratch), receive)
    await once(link.server.listen(link.address), 'listening')
    return link
  }

  /** Waits for what an ended process had still sent. A process that it forked may hold its socket open for good. */
  async drain(): Promise<void> {
    const closed = [...this.sockets].map((socket) => new Promise((resolve) => socket.once('close', resolve)))
    await Promise.race([Promise.all(closed), delay(1000, undefined, {ref: false})])
  }

  close(): void {
    this.server.close()
    for (const socket of this.sockets) socket.destroy()
  }

  private accept(socket: Socket): void {
    let partial = ''
    const peer: Peer = {
      reply: (answer) => socket.write(`${JSON.stringify(answer)}\n`),
      closed: new Promise((resolve) => socket.once('close', () => resolve())),
    }
    this.sockets.add(socket)
    socket.setEncoding('utf8')
    socket.on('data', (chunk: string) => {
      const lines = chunk.split('\n')
      lines[0] = partial + lines[0]
      partial = lines.pop() ?? ''
      for (const line of lines) this.receive(JSON.parse(line) as Message, peer)
      if (!this.mayRest || partial !== '') return
      socket.pause()
      setTimeout(() => socket.resume(), REST_MS)
    })
    socket.on('error', () => socket.destroy()) // The process died; its exit says how.
    socket.on('close', () => this.sockets.delete(socket))
  }
}

/** A socket's path is limited to about 100 bytes, which a deep temporary folder exceeds. */
function addressIn(scratch: string): string {
  if (process.platform === 'win32') return `\\\\.\\pipe\\samples-${randomUUID()}`
  const address = path.join(scratch, 'socket')
  return Buffer.byteLength(address) < 100 ? address : `/tmp/samples-${randomUUID()}`
}
