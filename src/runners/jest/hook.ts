// Picks and orders the files. Unlike arguments, which Jest reads as patterns, this is exact and has no length limit.
import {createRequire} from 'node:module'
import {listAndExit, orders} from '../conversation/hook'

interface Test {
  path: string
}

const configured = createRequire(__filename)(String(orders?.notes)) as {default?: unknown}
const Sequencer = (configured.default ?? configured) as new (...options: unknown[]) => object

export default class extends Sequencer {
  sort(tests: Test[]): Test[] {
    // Sorted, because Jest finds files in no fixed order, and the first listing sets the order of the first lap.
    if (!orders?.files) return listAndExit({files: tests.map(({path}) => path).sort()})
    const places = new Map(orders.files.map((file, index) => [file, index]))
    return tests
      .filter(({path}) => places.has(path))
      .sort((a, b) => (places.get(a.path) ?? 0) - (places.get(b.path) ?? 0))
  }
}
