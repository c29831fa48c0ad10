// Vitest loads this as a reporter, the one module that its command line can add. It lists and orders the files, and
// puts hook-gate.ts before the workers. Vitest runs once, and its reports never hear of a file that did not begin.
import {type Conversation, join, sayThresholdsAreOff} from '../conversation/hook'
import {Gate} from './hook-gate'
import {countWorkers, findParts, type Part, TYPECHECK, wantsSingleWorker} from './hook-parts'
import {restoreReporters} from './hook-reporters'
import {gateTinypool} from './hook-tinypool'
import {type Import, Installation, onCreated, type Spec, type Vitest} from './hook-vitest'
import {gateWorkers} from './hook-workers'

const POOLS = ['forks', 'threads', 'vmForks', 'vmThreads', TYPECHECK]

export function createReporter(importUrl: Import): new () => object {
  const conversation = join()
  if (!conversation) return class {}
  const installation = new Installation(importUrl)
  conversation.requireVersion('Vitest', installation.version, '1')
  let isAdopted = false

  class Hook {
    onInit(): void {
      if (!isAdopted) conversation?.refuseVersion('Vitest', installation.version)
    }
  }

  onCreated((vitest) => {
    const start = vitest.start.bind(vitest)
    vitest.start = async (filters) => {
      isAdopted = 'initializeGlobalSetup' in vitest
      if (!isAdopted) conversation.refuseVersion('Vitest', installation.version)
      const parts = await findParts(vitest, installation.major, filters)
      if (parts.length > 0) await takeOver(vitest, installation, conversation, parts)
      else conversation.listNothing()
      await restoreReporters(vitest, installation, Hook)
      return start(filters)
    }
  })
  return Hook
}

async function takeOver(
  vitest: Vitest,
  installation: Installation,
  conversation: Conversation,
  parts: Part[],
): Promise<void> {
  const foreign = parts.find(({pool}) => !POOLS.includes(pool))
  if (foreign) {
    conversation.refuse(
      `samples cannot hold Vitest's "${foreign.pool}" pool to a budget.`,
      'Leave those tests out with --project, and drive them with "samples plan" and "samples record".',
    )
  }
  const {config} = vitest
  const imposesOrder = !['BaseSequencer', 'RandomSequencer'].includes(config.sequence.sequencer.name)
  const listed = {
    // Else by name, because Vitest's own order changes from run to run.
    files: imposesOrder ? parts.map(({file}) => file) : parts.map(({file}) => file).sort(),
    isPartial: Boolean(config.shard ?? config.changed),
    bails: Boolean(config.bail),
    imposesOrder,
    filtersNames: Boolean(config.testNamePattern),
  }
  const schedule = conversation.list(listed, countWorkers(vitest, parts))
  const planned = schedule.arrange(parts, ({file}) => file)
  const typeTests = planned.filter(({pool}) => pool === TYPECHECK)
  // A single worker has its turn after the others.
  const tests = planned
    .filter(({pool}) => pool !== TYPECHECK)
    .sort((a, b) => Number(wantsSingleWorker(a)) - Number(wantsSingleWorker(b)))

  const gate = new Gate(vitest, schedule, tests)
  if (installation.major < 4) await gateTinypool(installation, gate, tests)
  else if (!(await gateWorkers(installation, gate))) conversation.refuseVersion('Vitest', installation.version)

  const specs = specsOf(planned)
  replaceRun(vitest, specs, async (run) => {
    try {
      if (tests.length > 0) await run(specsOf(tests))
      // One start of the compiler checks them all.
      await gate.pass(typeTests, (admitted) => run(specsOf(admitted)))
    } finally {
      gate.close()
      // Vitest makes its reports from this very array.
      specs.length = 0
      for (const part of planned) if (!gate.deferred.has(part)) specs.push(part.spec)
      if (specs.length === 0) config.passWithNoTests = true
      if (schedule.isPartial) dropThresholds(vitest)
    }
  })
}

function dropThresholds({config, coverageProvider}: Vitest): void {
  if (config.coverage.enabled && config.coverage.thresholds) sayThresholdsAreOff()
  for (const options of [config.coverage, coverageProvider?.options]) delete options?.thresholds
}

/** Makes Vitest set up for `specs` and report on them, and call `body` in between. Its `run` keeps the order given. */
function replaceRun(
  vitest: Vitest,
  specs: Spec[],
  body: (run: (specs: Spec[]) => Promise<void>) => Promise<void>,
): void {
  const runFiles = vitest.runFiles.bind(vitest)
  vitest.runFiles = (_, allTestsRun) => runFiles(specs, allTestsRun)
  vitest.config.sequence.sequencer = class {
    shard = (specs: Spec[]): Spec[] => specs
    sort = (specs: Spec[]): Spec[] => specs
  }

  // The pool is made just before the global set-up.
  const setUp = vitest.initializeGlobalSetup.bind(vitest)
  vitest.initializeGlobalSetup = (specs) => {
    const {pool, config} = vitest
    const {runTests} = pool
    const {shard} = config
    pool.runTests = (_, invalidated) => {
      // The files are sharded already, but reporters still want to know the shard.
      config.shard = undefined
      return body((specs) => runTests(specs, invalidated)).finally(() => (config.shard = shard))
    }
    return setUp(specs)
  }
}

function specsOf(parts: readonly Part[]): Spec[] {
  return parts.map(({spec}) => spec)
}
