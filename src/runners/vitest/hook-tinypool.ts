// Vitest 1 to 3 hand all files to Tinypool at once. Here each waits for a free worker, and then comes to the gate.
import {setTimeout as delay} from 'node:timers/promises'
import type {Gate, WorkerFile} from './hook-gate'
import {type Part, wantsSingleWorker} from './hook-parts'
import type {Installation} from './hook-vitest'

const LINGER_MS = 500

interface Job {
  files?: WorkerFile[]
  projectName?: string
  environment?: unknown
  port?: {close(): void}
}

interface Tinypool {
  options: {maxThreads: number; isolateWorkers?: boolean}
  run: (this: Tinypool, job: Job, options: unknown) => Promise<unknown>
  recycleWorkers(): Promise<void>
}

export async function gateTinypool(installation: Installation, gate: Gate, parts: readonly Part[]): Promise<void> {
  const entry = installation.major < 2 ? 'dist/esm/index.js' : 'dist/index.js'
  const {Tinypool} = await installation.load<{Tinypool: {prototype: Tinypool}}>('tinypool', entry)
  const {run} = Tinypool.prototype
  const queues = new Map<Tinypool, Queue>()
  const lastSetting = new Map<Tinypool, string>()

  // Vitest would send a single worker all of its files as one job. So it is made single here instead.
  const singles = new Set(parts.filter(wantsSingleWorker))
  for (const {project, pool} of singles) {
    const {config} = project
    const options = {...config.poolOptions?.[pool], singleFork: false, singleThread: false}
    config.poolOptions = {...config.poolOptions, [pool]: options}
  }

  async function runInSingleWorker(pool: Tinypool, job: Job, options: unknown): Promise<void> {
    const setting = JSON.stringify([job.projectName, job.environment])
    if (setting !== (lastSetting.get(pool) ?? setting)) await pool.recycleWorkers()
    lastSetting.set(pool, setting)
    const {isolateWorkers} = pool.options
    pool.options.isolateWorkers = false
    await run.call(pool, job, options).finally(() => (pool.options.isolateWorkers = isolateWorkers))
  }

  Tinypool.prototype.run = async function (job, options) {
    // A plugin may have a pool of its own.
    if (!job?.files?.[0] || !job.environment) return run.call(this, job, options)
    const part = gate.take(job.files[0], job.projectName)
    const isSingle = singles.has(part)
    const queue = queues.get(this) ?? new Queue()
    queues.set(this, queue)
    await queue.run(isSingle ? 1 : this.options.maxThreads, () =>
      gate.pass([part], () =>
        (isSingle ? runInSingleWorker(this, job, options) : run.call(this, job, options)).catch(linger),
      ),
    )
    if (gate.deferred.has(part)) job.port?.close()
    return undefined
  }
}

/** Vitest 3 dies soon after a worker has. The file stays running until then, so that the next is not blamed. */
async function linger(error: unknown): Promise<never> {
  await delay(LINGER_MS)
  throw error
}

/** Begins work in the order of its arrival, with no more than `limit` running. */
class Queue {
  private running = 0
  private readonly waiting: {limit: number; begin: () => void}[] = []

  async run(limit: number, work: () => Promise<void>): Promise<void> {
    await new Promise<void>((begin) => {
      this.waiting.push({limit, begin})
      this.advance()
    })
    await work().finally(() => {
      this.running--
      this.advance()
    })
  }

  private advance(): void {
    for (; this.running < (this.waiting[0]?.limit ?? 0); this.running++) this.waiting.shift()?.begin()
  }
}
