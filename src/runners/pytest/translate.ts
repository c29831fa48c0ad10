// Between the plugin's messages and the terms of every runner.
import path from 'node:path'
import {groupBy} from '../../collections'
import {InputError} from '../../errors'
import {markedRoot} from '../../settings/root'
import {fromFlags} from '../../settings/sources'
import {isOutside, slashes} from '../../suite/checkout'
import type {ListedTest} from '../../suite/model'
import type {Listing, Order, Runner} from '../runner'
import {type Collected, type Hello, PROTOCOL} from './link'

/** The options whose values can be refused, as the user wrote them. */
const OPTION_NAMES: Partial<Record<string, string>> = {budget: '--samples-soft-timeout', db: '--samples-db-path'}

export type Assignment = Omit<Order, 'pace'>

export function optionsOf({protocol, options, rootdir, dryRun}: Hello): Runner['options'] {
  if (protocol !== PROTOCOL) {
    throw new InputError(
      'The pytest plugin is from another release than the samples command.',
      'Install the plugin again with pip, from this release.',
    )
  }
  // pytest finds its root from a subfolder too. A database path on its command line holds paths relative to that.
  const isAbove = !isOutside(slashes(path.relative(rootdir, process.cwd())))
  const root = 'db' in options ? rootdir : (markedRoot(process.cwd()) ?? (isAbove ? rootdir : undefined))
  return {settings: fromFlags(options, (key) => OPTION_NAMES[key] ?? key), root, dryRun}
}

export function toListing(collected: Collected, {rootdir, workers, options}: Hello): Listing {
  const tests = collected.tests.map((id): ListedTest => ({id}))
  const at = (index: number | string): ListedTest => tests[Number(index)] as ListedTest
  return {
    tests,
    filteredOut: collected.deselected.map((id) => ({id})),
    wholeFiles: collected.wholeFiles,
    wholeFolder: collected.complete ? rootdir : undefined,
    workers,
    bails: collected.bails,
    loadedFiles: collected.loadedFiles,
    // The command lines of pytest-samples keep its order.
    order: collected.imposesOrder ? 'imposed' : 'mode' in options ? 'planned' : undefined,
    needs: new Map(Object.entries(collected.needs).map(([index, needs]) => [at(index), needs.map(at)])),
  }
}

/** The order as indexes into one process's list. */
export function toIndexes(order: Assignment, ids: readonly string[], workers: number): object {
  const {steps, beyondLimit, awaitSaving, ownOrder, postponesBail, budgetMs} = order
  const indexes = groupBy(ids.keys(), (index) => ids[index])
  const take = (tests: readonly ListedTest[]): number[] => tests.flatMap(({id}) => indexes.get(id)?.shift() ?? [])
  const learn = new Set(order.learn.map(({id}) => id))
  const holdsBack = ownOrder && Number.isFinite(budgetMs)
  return {
    steps: steps.map((step) => take(step.tests)),
    required: steps.flatMap((step, index) => (step.required ? index : [])),
    seconds: holdsBack ? steps.map(({estimateMs, tests}) => estimateMs / tests.length / workers / 1000) : null,
    beyondLimit: take(beyondLimit),
    learn: ids.flatMap((id, index) => (learn.has(id) ? index : [])),
    awaitSaving,
    ownOrder,
    postponesBail,
  }
}
