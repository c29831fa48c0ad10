import {existsSync, realpathSync} from 'node:fs'
import path from 'node:path'
import {memoize} from '../collections'
import {type Checkout, EXTENSION, isOutside, slashes} from '../suite/checkout'
import type {TestRef} from '../suite/model'
import type {Listing} from '../runners/runner'

/**
 * Whether a test that a run did not list is truly gone: its file is, or the runner saw all of that file, of a folder
 * above it, or of its package. A test that was only filtered out is never retired.
 */
export function isGoneFrom(
  {filteredOut = [], wholeFiles = [], wholeFolder, wouldList}: Listing,
  checkout: Checkout,
): (test: TestRef) => boolean {
  const existing = new Set(filteredOut.map((test) => checkout.identify(test).id))
  const whole = new Set(wholeFiles.map(checkout.locate))
  const folder = wholeFolder === undefined ? undefined : realpathSync(wholeFolder)
  const root = realpathSync(checkout.root)
  const isInFolder = (file: string): boolean =>
    folder !== undefined && !isOutside(slashes(path.relative(folder, path.resolve(root, file))))
  // Only what looks like a path can be gone: `my-crate::parses` never had a file.
  const isGone = (file: string): boolean => EXTENSION.test(file) && !existsSync(path.resolve(root, file))
  const isCovered = memoize((file: string | null) =>
    file === null ? isInFolder('.') : whole.has(file) || isInFolder(file) || isGone(file),
  )
  return ({id, file}) => !existing.has(id) && (isCovered(file) || Boolean(wouldList?.(id)))
}
