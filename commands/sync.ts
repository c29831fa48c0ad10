import * as Args from '@oclif/core/args'
import type {Synced} from '../src/api'
import {BaseCommand} from '../src/cli/base'
import {say} from '../src/cli/terminal'
import {describeSynced} from '../src/report/text/run-lines'
import {Sync} from '../src/sync/sync'

export default class SyncCommand extends BaseCommand {
  static override summary = 'Exchange the state with a git remote.'
  static override description =
    'Fetches the log from refs/samples/, and pushes the events that it lacks, with your own git credentials. No branch, tag or file of the clone is touched. Old events are folded as needed.'

  static override examples = ['<%= config.bin %> sync']

  static override args = {
    remote: Args.string({
      description: 'The name, URL or path of a git remote. Default: the setting remote, else origin.',
      ignoreStdin: true,
    }),
  }

  async run(): Promise<Synced> {
    const {args, flags} = await this.parse(SyncCommand)
    const {root, settings} = this.settle(flags)
    const {store} = this.open(root, {...settings, mode: 'stateful'})
    const sync = new Sync(store, root, args.remote ?? settings.remote ?? 'origin', settings)
    const synced = await sync.run().finally(() => sync.close())
    say(describeSynced(synced))
    return synced
  }
}
