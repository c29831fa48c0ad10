// Stands before Vitest's workers. It lets a file through if there is time, and tells what became of it.
import path from 'node:path'
import {groupBy} from '../../collections'
import {isFailure, type Outcome} from '../../suite/model'
import type {Schedule} from '../conversation/hook-schedule'
import {now} from '../conversation/timekeeper'
import type {Part} from './hook-parts'
import type {Task, Vitest} from './hook-vitest'

/** A file as Vitest names it to a worker. */
export type WorkerFile = string | {filepath: string}

export class Gate {
  readonly deferred = new Set<Part>()
  private readonly waiting: Map<string, Part[]>
  private readonly begun: Part[] = []
  private readonly blamed = new Set<unknown>()

  constructor(
    private readonly vitest: Vitest,
    private readonly schedule: Schedule,
    parts: readonly Part[],
  ) {
    this.waiting = groupBy(parts, ({file}) => file)
  }

  /** The part that a worker is about to get. */
  take(file: WorkerFile, projectName = ''): Part {
    const filepath = typeof file === 'string' ? file : file.filepath
    const parts = this.waiting.get(filepath) ?? []
    const at = parts.findIndex(({project}) => (project.config.name ?? '') === projectName)
    if (at < 0) throw new Error(`Vitest is about to run ${filepath}, which samples has not planned.`)
    return parts.splice(at, 1)[0] as Part
  }

  /** Has `work` run those of the parts that there is time for. They share the time that it takes. */
  async pass(parts: readonly Part[], work: (admitted: Part[]) => Promise<unknown>): Promise<void> {
    const admitted = parts.filter((part) => this.admit(part))
    if (admitted.length === 0) return
    const since = now()
    const earlierErrors = this.unhandledErrors().length
    let hasCrashed = true
    try {
      await work(admitted)
      hasCrashed = false
    } finally {
      const durationMs = (now() - since) / admitted.length
      const errors = this.unhandledErrors().slice(earlierErrors)
      for (const part of admitted) {
        // An error that names no file, as a rejection with a string, may be that of any file that was running.
        const own = errors.filter((error) => !error.VITEST_TEST_PATH || isFrom(part, error))
        for (const error of own) this.blamed.add(error)
        this.finish(part, durationMs, hasCrashed || own.length > 0)
      }
    }
  }

  /** Blames the errors that came after their file had ended, and keeps deferred parts out of Vitest's reports. */
  close(): void {
    for (const error of this.unhandledErrors()) {
      const part = this.blamed.has(error) ? undefined : this.begun.find((part) => isFrom(part, error))
      if (part) this.schedule.finish(part.file, ['error'], 0)
    }
    const {filesMap} = this.vitest.state
    for (const part of this.deferred) {
      const kept = filesMap.get(part.file)?.filter((task) => !isOf(part, task) || task.result) ?? []
      if (kept.length > 0) filesMap.set(part.file, kept)
      else filesMap.delete(part.file)
    }
  }

  private admit(part: Part): boolean {
    if (this.vitest.isCancelling) this.schedule.defer(part.file)
    const hasTime = this.schedule.tryStart(part.file)
    if (hasTime) this.begun.push(part)
    else this.deferred.add(part)
    return hasTime
  }

  private finish(part: Part, durationMs: number, hasError: boolean): void {
    const files = this.vitest.state.filesMap.get(part.file)?.filter((task) => isOf(part, task)) ?? []
    const tasks = files.flatMap(flatten)
    const outcomes = tasks.flatMap(outcomeOf)
    // After --bail, Vitest skips the rest of a running file and calls it passed.
    if (this.vitest.isCancelling && !outcomes.some(isFailure)) return this.schedule.defer(part.file)
    const isFlaky = tasks.some(({result}) => result?.state === 'pass' && Boolean(result.retryCount))
    if (hasError || files.length === 0) outcomes.push('error')
    this.schedule.finish(part.file, outcomes, durationMs, isFlaky)
  }

  private unhandledErrors(): {VITEST_TEST_PATH?: string}[] {
    return this.vitest.config.dangerouslyIgnoreUnhandledErrors ? [] : this.vitest.state.getUnhandledErrors()
  }
}

function isFrom({file, project}: Part, {VITEST_TEST_PATH: from}: {VITEST_TEST_PATH?: string}): boolean {
  return from !== undefined && path.resolve(project.config.root, from) === path.resolve(file)
}

function isOf({project}: Part, {projectName}: Task): boolean {
  return (projectName ?? '') === (project.config.name ?? '')
}

function flatten(task: Task): Task[] {
  return [task, ...(task.tasks ?? []).flatMap(flatten)]
}

/** A file or suite counts only if it has failed by itself, as in an import or a `beforeAll`. */
function outcomeOf({tasks, result}: Task): Outcome[] {
  if (result?.state !== 'fail') return result?.state === 'pass' && !tasks ? ['passed'] : []
  if (!tasks) return ['failed']
  return result.errors?.length || !tasks.some((task) => task.result?.state === 'fail') ? ['error'] : []
}
