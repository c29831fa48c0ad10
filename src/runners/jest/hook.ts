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
    const config = await this.config()
    const {bail, maxWorkers, onlyFailures, testNamePattern} = this.options?.globalConfig ?? config
    const found = tests.map(({path}) => path)
    const sorted = await own.sort(tests)
    const wanted = onlyFailures ? await own.allFailedTests(sorted) : sorted
    if (wanted.length === 0) conversation?.listNothing()
    if (!conversation || wanted.length === 0) return wanted

    const files = wanted.map(({path}) => path)
    const imposesOrder = !/[\\/]@jest[\\/]test-sequencer[\\/]/.test(config.testSequencer)
    const listed = {
      // Else by name, because Jest's own order changes from run to run.
      files: imposesOrder ? files : files.toSorted(),
      filteredOut: found,
      isPartial: Boolean(config.shard),
      bails: bail > 0,
      imposesOrder,
      filtersNames: Boolean(testNamePattern),
    }
    const schedule = conversation.list(listed, maxWorkers)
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
