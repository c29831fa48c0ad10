// The plan that results from outside `run` answer.
import {once} from '../collections'
import {hadTurnIn, type Known, type Run, type Test} from '../views/rows'
import {selected} from '../views/selection'
import {type Views} from '../views/views'

export interface OpenPlan {
  run: Run
  /** The tests that it asked for, in order. */
  asked: () => Known[]
  /** The test, if an earlier report on this plan gave it its turn. */
  withTurn: (test: Known) => Test | undefined
}

/** The latest plan. Where shards share a database, the latest of the shard that most of the tests belong to. */
export function findOpenPlan(views: Views, isReported: (test: Known) => boolean): OpenPlan | undefined {
  const planned = [...views.runs.values()].filter((run) => run.plan)
  const open = planned.filter((run) => run.plan?.asked || run === planned.at(-1))
  const plans = open.map((run): OpenPlan => ({
    run,
    asked: once(() => (run.plan?.asked ? selected(views, run.plan.asked) : [])),
    withTurn({id}) {
      const test = run.number === null ? undefined : views.tests.get(id)
      return test && hadTurnIn(test, run) ? test : undefined
    },
  }))
  if (plans.length < 2) return plans[0]
  const overlaps = plans.map(({asked}) => asked().filter(isReported).length)
  return plans[overlaps.lastIndexOf(Math.max(...overlaps))]
}

/**
 * The tests that the report passed over: it has none of them, but has a later one. If it has none at all, the first
 * is the suspect. The others may only have been cut off by the budget.
 */
export function passedOver(
  views: Views,
  {run, asked, withTurn}: OpenPlan,
  isReported: (test: Known) => boolean,
): Known[] {
  if (views.tests.known.every(isReported)) return []
  const isAnswered = (test: Known): boolean => isReported(test) || withTurn(test)?.misses === 0
  const last = asked().findLastIndex(isAnswered)
  return asked()
    .slice(0, last < 0 ? 1 : last)
    .filter((test) => !isAnswered(test) && views.tests.get(test.id)?.missedIn !== run.number)
}
