// `run --remote`. The tests run whatever becomes of a sync.
import {DatabaseError, type SamplesError} from '../errors'
import type {Project} from '../operations/project'
import {describeSynced} from '../report/text/run-lines'
import type {Settings} from '../settings/settings'
import {Sync} from '../sync/sync'
import type {Warn} from '../text'

interface Voice {
  say: Warn
  warn: Warn
  complain(error: SamplesError): void
}

export class RemoteState {
  private readonly sync?: Sync

  constructor(
    {store, root}: Project,
    settings: Settings,
    private readonly voice: Voice,
  ) {
    if (settings.remote !== undefined && settings.mode !== 'nostate')
      this.sync = new Sync(store, root, settings.remote, settings)
  }

  async beforePlanning(): Promise<void> {
    await this.sync?.run().catch((error: unknown) => {
      if (!(error instanceof DatabaseError)) throw error
      this.voice.warn(`${error.message} The tests run all the same.`)
    })
  }

  /** Returns the run's exit code, which is not 0 unless the remote has the results. */
  async afterRecording(exitCode: number): Promise<number> {
    try {
      if (this.sync) this.voice.say(describeSynced(await this.sync.run()))
      return exitCode
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error
      this.voice.complain(error)
      return exitCode || error.exitCode
    }
  }

  close(): void {
    this.sync?.close()
  }
}
