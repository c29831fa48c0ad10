// Jest's sequencer. It lists and orders the files, and puts hook-runner.ts around the runner of each project.
import {once} from '../../collections'
import {join} from '../conversation/hook'
import {type GlobalConfig, jestVersion, loadSequencer, ownConfig, type Sequencer, type Test} from './hook-config'
import {wrapRunners} from './hook-runner'

const conversation = join()
conversation?.requireVersion('Jest', jestVersion(), '27')

/** All but the order is left to the user's own sequencer: the shards, the failed files, and Jest's cache. */
export default class Hook implements Sequencer {
  private readonly config = once(ownConfig)
  private own?: Sequencer

  /** Jest 27 gives no options. */
  constructor(private readonly options?: {globalConfig?: GlobalConfig}) {}

  async shard(tests: Test[], options: unknown): Promise<Test[]> {
    return (await this.loadOwn()).shard(tests, options)
  }

  async sort(tests: Test[]): Promise<Test[]> {
    const own = await this.loadOwn()
    const {bail, maxWorkers, onlyFailures} = this.options?.globalConfig ?? (await this.config())
    const sorted = await own.sort(tests)
    const wanted = onlyFailures ? await own.allFailedTests(sorted) : sorted
    // With no file, Jest gives its own verdict.
    if (!conversation || wanted.length === 0) return wanted

    // By name, because Jest finds files in no fixed order.
    const schedule = conversation.list({files: wanted.map(({path}) => path).sort(), bails: bail > 0}, maxWorkers)
    const planned = schedule.arrange(wanted, ({path}) => path)
    wrapRunners(planned, schedule)
    return planned
  }

  /** `sort` has done this. */
  allFailedTests(tests: Test[]): Test[] {
    return tests
  }

  cacheResults(tests: Test[], results: unknown): void {
    this.own?.cacheResults(tests, results)
  }

  private async loadOwn(): Promise<Sequencer> {
    return (this.own ??= await loadSequencer((await this.config()).testSequencer, this.options))
  }
}
