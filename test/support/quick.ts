// `npm run test:quick` draws fewer cases for each property, and leaves out the tests that are long by design.
import {test} from 'vitest'

const isQuick = Boolean(process.env.QUICK)

export const draws = (count: number) => (isQuick ? Math.ceil(count / 10) : count)
export const longTest = test.skipIf(isQuick)

/** The cases that CI has no time for run under `npm run test:matrix -- checkout`. */
export const isMatrix = process.env.MATRIX !== undefined
export const wideTest = test.runIf(isMatrix)
