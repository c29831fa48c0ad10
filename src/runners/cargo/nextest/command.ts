// The user's `cargo nextest run`, and the commands that are made of it.
import {InputError} from '../../../errors'
import type {Invocation} from '../../command-line/invocation'

/** The options of `run` that `list` does not have. */
const RUN_FLAGS = /^--((no-)?fail-fast|n?ff|no-?capture|no-output-indent|hide-progress-bar|no-input-handler)$/
const RUN_VALUES =
  /^(-j|--(test-threads|jobs|retries|flaky-result|max-fail|no-tests|(failure|success)-output|(final-)?status-level|show-progress|max-progress-running|message-format(-version)?))$/
/** The options that choose tests, and that ours take the place of. */
const CHOOSING = /^(-E|--(filterset|filter-expr|partition))$/
const STOPPING = /^--(fail-fast|ff|max-fail)$/
const REFUSED = /^(-R|--(no-run|rerun|debugger|tracer|stress-\w+))$/
/** The options that leave out no test. */
const NEUTRAL = /^(-[rv]|--(workspace|all|verbose|release|locked|frozen|offline|all-features|profile|color))$|^-P$/
const OTHER_VALUES = /^(-[PpFZ]|--(profile|color|config-file|package|features))$/

interface Option {
  name: string
  value?: string
  words: string[]
}

export class NextestCommand {
  /** Up to `run`. */
  private readonly head: string[]
  private readonly options: Option[] = []
  /** From `--` on. */
  private readonly tail: string[]

  constructor({program, args, skipsSteps}: Invocation) {
    const at = args.findIndex((word) => word === 'run' || word === 'r')
    if (at < 0) throw new InputError('That command of nextest does not run the suite.', 'Give cargo nextest run.')
    if (skipsSteps) {
      throw new InputError(
        'samples cannot drive nextest in a package script that has other steps.',
        'Give samples the cargo command itself.',
      )
    }
    const end = args.includes('--') ? args.indexOf('--') : args.length
    const first = args.indexOf('nextest') + 1
    this.head = [...program, ...args.slice(0, first)]
    this.tail = args.slice(end)
    const words = [...args.slice(first, at), ...args.slice(at + 1, end)]
    for (let word; (word = words.shift()) !== undefined;) {
      const [, name = word, attached] = /^(--[^=]+|-[EjP])=?(.+)?$/s.exec(word) ?? []
      const isApart = attached === undefined && [RUN_VALUES, CHOOSING, OTHER_VALUES].some((each) => each.test(name))
      const value = isApart ? words.shift() : attached
      this.options.push({name, value, words: isApart ? [word, value ?? ''] : [word]})
      if (REFUSED.test(name)) throw new InputError(`samples cannot drive nextest with ${name}.`, `Take ${name} out.`)
    }
  }

  /** It builds every test of the package or the workspace that it is in. */
  get isWhole(): boolean {
    const kinds = [RUN_FLAGS, RUN_VALUES, NEUTRAL]
    return this.options.every(({name}) => kinds.some((kind) => kind.test(name)))
  }

  /** The user has asked for it, where nextest would do so anyway. */
  get stopsAtFailure(): boolean {
    return this.has(STOPPING)
  }

  has(name: RegExp): boolean {
    return this.options.some((option) => name.test(option.name)) || this.tail.some((word) => name.test(word))
  }

  value(name: RegExp): string | undefined {
    return this.options.findLast((option) => name.test(option.name))?.value
  }

  list(): string[] {
    const tail = this.tail.filter((word) => !RUN_FLAGS.test(word))
    return [...this.head, 'list', ...this.without(RUN_FLAGS, RUN_VALUES), '--message-format=json', ...tail]
  }

  /** The results are read from the line that nextest prints for each test. */
  run({filtersets, runsOn}: {filtersets?: string[]; runsOn: boolean}): string[] {
    const own = this.without(
      /^--status-level$/,
      ...(filtersets ? [CHOOSING] : []),
      ...(runsOn ? [STOPPING, /^--(no-fail-fast|nff)$/] : []),
    )
    const ours = [...(runsOn ? ['--no-fail-fast'] : []), ...(filtersets ?? []).flatMap((each) => ['-E', each])]
    return [...this.head, 'run', ...own, '--status-level=pass', ...ours, ...this.tail]
  }

  private without(...kinds: RegExp[]): string[] {
    return this.options.filter(({name}) => !kinds.some((kind) => kind.test(name))).flatMap(({words}) => words)
  }
}
