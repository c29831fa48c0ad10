// Finds what Vitest would run. A part is a file in one project.
import {availableParallelism} from 'node:os'
import {groupBy} from '../../collections'
import type {Project, Spec, Vitest} from './hook-vitest'

export interface Part {
  file: string
  project: Project
  pool: string
  spec: Spec
}

export const TYPECHECK = 'typescript'

/** The parts that the user's filters and `--shard` leave, in Vitest's own order. */
export async function findParts(vitest: Vitest, major: number, filters?: string[]): Promise<Part[]> {
  const specs = await (vitest.getRelevantTestSpecifications?.(filters) ??
    vitest.filterTestsBySource(await vitest.globTestFiles(filters)))
  const parts = await asParts(specs)
  const sequencer = new vitest.config.sequence.sequencer(vitest)
  if (!vitest.config.shard) return asParts(await sequencer.sort(specs))

  // Before Vitest 4, each pool of each group is sharded by itself.
  const lots = groupBy(parts, ({project, pool}) => (major < 4 ? `${project.config.sequence.groupOrder} ${pool}` : ''))
  const kept: Spec[][] = []
  for (const lot of lots.values()) kept.push(await sequencer.shard(lot.map(({spec}) => spec)))
  return asParts(await sequencer.sort(kept.flat()))
}

async function asParts(specs: Spec[]): Promise<Part[]> {
  const typeTests = new Map<Project, string[]>()
  const parts: Part[] = []
  for (const spec of specs) {
    if ('moduleId' in spec) {
      parts.push({file: spec.moduleId, project: spec.project, pool: spec.pool, spec})
      continue
    }
    // Vitest 1 does not say which pool a file goes to.
    const [project, file] = spec
    const {typecheck, browser, pool, root} = project.config
    if (typecheck.enabled && !typeTests.has(project))
      typeTests.set(project, await project.globFiles(typecheck.include, [], root))
    const isTypeTest = typeTests.get(project)?.includes(file)
    parts.push({file, project, pool: isTypeTest ? TYPECHECK : browser.enabled ? 'browser' : pool, spec})
  }
  return parts
}

/** The part's project has `singleFork` or `singleThread`, which Vitest 4 dropped. */
export function wantsSingleWorker({project, pool}: Part): boolean {
  const options = project.config.poolOptions?.[pool]
  return Boolean(options?.singleFork ?? options?.singleThread)
}

/** The most files that run at a time. */
export function countWorkers({config}: Vitest, parts: readonly Part[]): number {
  const counts = parts.map((part) => {
    if (config.fileParallelism === false || wantsSingleWorker(part)) return 1
    const options = config.poolOptions?.[part.pool]
    const chosen = options?.maxForks ?? options?.maxThreads ?? part.project.config.maxWorkers ?? config.maxWorkers
    return Number(chosen) || availableParallelism() - 1
  })
  return Math.max(1, ...new Set(counts))
}
