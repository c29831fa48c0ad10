// Reads Playwright's tree of tests. All that the hook relies on beyond the documented reporter API is here.
import {existsSync, readFileSync} from 'node:fs'
import path from 'node:path'
import type {FullConfig, Suite, TestCase} from '@playwright/test/reporter'

interface Internals {
  _requireFile?: string
  _only?: boolean
  _parallelMode?: 'none' | 'default' | 'serial' | 'parallel'
}

const internals = (node: TestCase | Suite): Internals => node as Internals

/** Known sooner than Playwright tells a reporter, which is after the global set-up. */
export function installedVersion(): string | undefined {
  const manifest = path.join(require.main?.path ?? __dirname, 'package.json')
  if (!existsSync(manifest)) return undefined
  const {name, version} = JSON.parse(readFileSync(manifest, 'utf8')) as {name?: string; version?: string}
  return name === 'playwright' || name === '@playwright/test' ? version : undefined
}

export function hasKnownShape(test: TestCase): boolean {
  const status = Object.getOwnPropertyDescriptor(test, 'expectedStatus')
  return Boolean(status?.configurable && status.writable && internals(test)._requireFile)
}

/**
 * Asks `mayRun` at the moment when a worker is free for the test. Playwright then looks at `expectedStatus`, and
 * reports tests as skipped, without using the worker, if that is what it expects of them all.
 */
export function guard(test: TestCase, mayRun: () => boolean): void {
  const expected = test.expectedStatus
  const settle = (value: TestCase['expectedStatus']): void =>
    void Object.defineProperty(test, 'expectedStatus', {value, writable: true})
  Object.defineProperty(test, 'expectedStatus', {
    set: settle,
    get() {
      settle(expected)
      if (!mayRun()) skip(test)
      return test.expectedStatus
    },
  })
}

export function skip(test: TestCase): void {
  test.expectedStatus = 'skipped'
  test.annotations = [...test.annotations, {type: 'skip', description: 'Deferred by samples to a later run'}]
}

/** The suites around a test, from its file inwards. */
function suitesOf(test: TestCase): Suite[] {
  const suites: Suite[] = []
  for (let suite = test.parent; suite.parent?.parent; suite = suite.parent) suites.unshift(suite)
  return suites
}

/** The spec file that loaded the test, or its source if it was compiled. Playwright's locations may name a helper. */
export function fileOf(test: TestCase): string {
  const loaded = internals(test)._requireFile ?? test.location.file
  const source = suitesOf(test)[0]?.location?.file ?? loaded
  return path.parse(source).name === path.parse(loaded).name ? source : loaded
}

/** The same for tests that one worker must run in a row. */
export function groupOf(test: TestCase): unknown {
  const suites = suitesOf(test)
  const inMode = (suite: Suite | undefined, ...modes: Internals['_parallelMode'][]): boolean =>
    suite !== undefined && modes.includes(internals(suite)._parallelMode)
  const isParallel = [suites[0]?.parent, ...suites].some((suite) => inMode(suite, 'parallel'))
  return isParallel ? (suites.find((suite) => inMode(suite, 'serial', 'default')) ?? test) : suites[0]
}

/** Whether `.only` has chosen the test. */
export function isFocused(test: TestCase): boolean {
  return [test, ...suitesOf(test)].some((node) => internals(node)._only)
}

/** The projects of this run that none of the others needs as its set-up or teardown. Those that are needed run whole. */
export function mainProjects(root: Suite): Suite[] {
  const present = root.suites.filter((suite) => suite.allTests().length > 0)
  const needed = new Set(root.suites.flatMap((suite) => (present.includes(suite) ? needsOf(suite, root) : [])))
  return present.filter((suite) => !needed.has(suite.title))
}

/** A project without tests still passes on what it needs. */
function needsOf(suite: Suite, root: Suite): string[] {
  const {dependencies = [], teardown} = suite.project() ?? {}
  const names = teardown === undefined ? dependencies : [...dependencies, teardown]
  return [...names, ...root.suites.filter(({title}) => names.includes(title)).flatMap((next) => needsOf(next, root))]
}

/** A project may have a limit of its own. */
export function workersFor(projects: readonly Suite[], {workers}: FullConfig): number {
  const limits = projects.map((suite) => (suite.project() as {workers?: number} | undefined)?.workers ?? workers)
  return Math.min(
    workers,
    limits.reduce((sum, limit) => sum + limit, 0),
  )
}
