// Some runners go through a suite module by module, in an order of their own, and cannot be stopped within one: Go by
// package, Maven and Gradle by test execution or task, and Cargo by binary. Their hooks ask what each start should run.
import type {ListedTest} from '../../suite/model'

export interface Module<Test extends ListedTest = ListedTest> {
  /** A test may be in several modules. */
  tests: readonly Test[]
  /** How many of them run at once. */
  width: number
  /** Those that run one by one, before the others. */
  serial?: ReadonlySet<ListedTest>
}

export interface ModularSuite<Test extends ListedTest> {
  /** By name, in the runner's order. */
  modules: Map<string, Module<Test>>
  /** How many modules run at once. */
  width: number
  /** After a failure, only the steps that the plan puts before it may still run. */
  failsFast?: boolean
}
