import {groupBy, least, sum} from '../../collections'
import {roundMs} from '../../duration'
import {isFailure} from '../../suite/model'
import {measuredMs, waitMs} from '../../views/health'
import {type Test} from '../../views/rows'
import type {FileRow} from '../types'
import type {State} from './state'

export function listFiles({views, now}: State, tests: readonly Test[]): FileRow[] {
  return [...groupBy(tests, ({file}) => file)].map(([file, own]) => ({
    file,
    tests: own.length,
    failing: own.filter(({outcome}) => isFailure(outcome)).length,
    neverRun: own.filter(({ranAt}) => ranAt === null).length,
    changed: own.some(({urgency}) => urgency === 'changed'),
    estimateMs: roundMs(sum(own, (test) => measuredMs(test) ?? 0)),
    waitMs: -least(own, (test) => -waitMs(test, now)),
    digest: views.digests.get(file ?? '') ?? null,
  }))
}
