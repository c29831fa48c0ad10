// The plan that results from outside `run` answer.
import {once} from '../collections'
import {type Run, type Test, hadTurnIn} from '../views/rows'
import {selected} from '../views/selection'
import {type Views} from '../views/views'

export interface OpenPlan {
  run: Run
  /** The tests that it asked for, in order. */
  asked: () => Test[]
}

/** The latest plan. Where shards share a database, the latest of the shard that most of the tests belong to. */
export function findOpenPlan(views: Views, isReported: (test: Test) => boolean): OpenPlan | undefined {
  const planned = [...views.runs.values()].filter((run) => run.plan)
  const open = planned.filter((run) => run.plan?.asked || run === planned.at(-1))
  const plans = open.map((run) => ({run, asked: once(() => (run.plan?.asked ? selected(views, run.plan.asked) : []))}))
  if (plans.length < 2) return plans[0]
  const overlaps = plans.map(({asked}) => asked().filter(isReported).length)
  return plans[overlaps.lastIndexOf(Math.max(...overlaps))]
}

/**
 * The tests that the report passed over: it has none of them, but has a later one. If it has none at all, the first
 * is the suspect. The others may only have been cut off by the budget.
 */
export function passedOver(views: Views, {run, asked}: OpenPlan, isReported: (test: Test) => boolean): Test[] {
  if (views.tests.all.every(isReported)) return []
  const isAnswered = (test: Test): boolean => isReported(test) || (hadTurnIn(test, run) && test.misses === 0)
  const last = asked().findLastIndex(isAnswered)
  return asked()
    .slice(0, last < 0 ? 1 : last)
    .filter((test) => !isAnswered(test) && test.missedIn !== run.number)
}
