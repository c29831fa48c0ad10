// The net under all runners. A run is green only if the runner's account of it is also ours.
import {ExitCode} from '../errors'
import type {Order} from '../runners/runner'
import {count, few, type Warn} from '../text'
import type {RunObserver} from './observer'

/** The exit code of a run that the runner has ended with `code`. */
export function verdict(code: number, order: Order, observer: RunObserver, warn: Warn): number {
  if (code !== 0) return code
  const lost = observer.lost(order).map(({id}) => id)
  if (lost.length > 0) {
    warn(
      `The runner exited 0, but gave no result for ${count(lost.length, 'test')} that it was asked for: ${few(lost)}. ` +
        'If an option or a plugin keeps tests from running or from being reported, leave it out.',
    )
  } else if (observer.hasBlamed) warn('The runner exited 0, but not every test that it began has finished.')
  return lost.length > 0 || observer.hasBlamed ? ExitCode.checkFailed : 0
}
