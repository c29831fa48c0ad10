// What samples and the hook in Maven or Gradle say to each other. The build is started twice: to list, and to run.
import type {Outcome} from '../../suite/model'

/** Holds a `Task`. */
export const TASK_VARIABLE = 'SAMPLES_HOOK_TASK'

/** Under `run-on`, a module that fails does not keep the others from running. */
export type Task = 'list' | 'run' | 'run-on'

/** An execution of Surefire or Failsafe, or a `Test` task. */
export interface ListedModule {
  type: 'module'
  name: string
  /** Each class that the build would look at, with the tags of each kind of test in it: none if it holds no test. */
  classes: Record<string, string[][]>
  sourceFolders: string[]
  /** Expressions of tags, categories or groups. */
  includedTags: string[]
  excludedTags: string[]
  /** Gradle's patterns for names. A test must match one of each list that is included. */
  includedNames?: string[][]
  excludedNames?: string[]
  forks: number
  modulesAtOnce: number
}

export type Message =
  | ListedModule
  /** The hook has seen the whole build. */
  | {type: 'listed'}
  | {type: 'refused'; problem: string; hint: string}
  /** Before each start of a module, and after its last. Maven gives the folder that it writes `reports` to. */
  | {type: 'asks'; module: string; file: string; lastFailed: boolean; reports?: string}
  /** Where the hook cannot tell the module, it gives none. */
  | {type: 'started'; module?: string; className: string}
  /** With no outcome, nothing of the class was to run. */
  | {type: 'finished'; module: string; className: string; outcome: Outcome | null; durationMs: number}

/** The top-level classes to leave out of the start, or null if there is to be none. */
export type Answer = string[] | null
