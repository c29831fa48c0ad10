// Preloaded into the process of each test file.
import {writeFileSync} from 'node:fs'
import {earlyExitMarker, hideOrders, orders} from '../conversation/hook'

if (orders && process.env.NODE_TEST_CONTEXT) {
  // node --test cannot list, so it is started for real, and its children do nothing.
  if (!orders.files) process.exit(0)
  hideOrders()
  if (typeof orders.notes === 'string') process.env.NODE_OPTIONS = orders.notes
  const marker = earlyExitMarker(process.argv[1] ?? '')
  let isIdle = false
  process.once('beforeExit', () => (isIdle = true))
  process.once('exit', () => isIdle || writeFileSync(marker, ''))
}
