// A reporter that also picks the files, as Vitest's filters are substrings and its other hooks need a config file.
import type {Reporter, TestModule, TestSpecification, Vitest} from 'vitest/node'
import {emit, FileTally, hideOrders, listAndExit, orders} from '../conversation/hook'

type ReporterClass = new (options: unknown) => Reporter

export default class Hook implements Reporter {
  private bails = false

  /** `builtIn` are Vitest's own reporters, by name. */
  constructor(private readonly builtIn: Partial<Record<string, ReporterClass>>) {}

  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- Vitest awaits it, though its type does not say so.
  async onInit(vitest: Vitest): Promise<void> {
    hideOrders()
    this.bails = Boolean(vitest.config.bail)
    if (!orders?.files) return
    const places = new Map(orders.files.map((file, index) => [file, index]))
    for (const project of vitest.projects) {
      const glob = project.globTestFiles.bind(project)
      const planned = (files: string[]): string[] => files.filter((file) => places.has(file))
      project.globTestFiles = async (filters) => {
        const {testFiles, typecheckTestFiles} = await glob(filters)
        return {testFiles: planned(testFiles), typecheckTestFiles: planned(typecheckTestFiles)}
      }
    }
    const place = ({moduleId}: TestSpecification): number => places.get(moduleId) ?? 0
    const Sequencer = vitest.config.sequence.sequencer
    vitest.config.sequence.sequencer = class extends Sequencer {
      override sort = (files: TestSpecification[]): TestSpecification[] => files.toSorted((a, b) => place(a) - place(b))
    }
    // Naming this reporter on the command line has replaced the configured ones, unless the user named some there too.
    if (vitest.config.reporters.length === 1) await this.restoreReporters(vitest)
  }

  onTestRunStart(specifications: readonly TestSpecification[]): void {
    if (!orders?.files) listAndExit({files: specifications.map(({moduleId}) => moduleId).sort(), bails: this.bails})
  }

  onTestModuleQueued({moduleId}: TestModule): void {
    emit({type: 'started', file: moduleId})
  }

  onTestModuleEnd(module: TestModule): void {
    const state = module.state()
    if (state === 'pending' || state === 'queued') return
    const tally = new FileTally(module.moduleId)
    if (state === 'failed') tally.add('error')
    for (const test of module.children.allTests()) {
      const {state} = test.result()
      if (state === 'passed' || state === 'failed') tally.add(state, 0, test.diagnostic()?.flaky)
    }
    const {environmentSetupDuration, prepareDuration, collectDuration, setupDuration, duration} = module.diagnostic()
    tally.report(environmentSetupDuration + prepareDuration + collectDuration + setupDuration + duration)
  }

  private async restoreReporters(vitest: Vitest): Promise<void> {
    const {reporters = []} = (vitest.vite.config as {test?: {reporters?: unknown}}).test ?? {}
    const configured: unknown[] = [reporters].flat()
    if (configured.length === 0)
      configured.push('default', ...(process.env.GITHUB_ACTIONS === 'true' ? ['github-actions'] : []))
    for (const entry of configured) {
      const [name, options = {}] = [entry].flat() as [string | Reporter, unknown]
      const reporter = typeof name === 'string' ? new (await this.load(name, vitest))(options) : name
      ;(vitest as unknown as {reporters: Reporter[]}).reporters.push(reporter)
      await Promise.resolve(reporter.onInit?.(vitest))
    }
  }

  private async load(name: string, vitest: Vitest): Promise<ReporterClass> {
    return (
      this.builtIn[name] ??
      (await vitest.import<{default: ReporterClass}>(name === 'html' ? '@vitest/ui/reporter' : name)).default
    )
  }
}
