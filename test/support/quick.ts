// `npm run test:quick` draws fewer cases for each property, and leaves out the tests that are long by design.
import {test} from 'vitest'

const isQuick = Boolean(process.env.QUICK)

export const draws = (count: number) => (isQuick ? Math.ceil(count / 10) : count)
export const longTest = test.skipIf(isQuick)
