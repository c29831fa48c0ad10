// One start of a test binary or of rustdoc: the arguments that narrow it, and what becomes of its tests.
import {withoutColour} from '../../formats/source'
import type {ListedTest, Outcome} from '../../suite/model'
import {GrowingFile} from '../conversation/growing-file'
import type {Start} from '../modules/start'
import type {CargoCommand} from './cargo-command'
import {type Binary, docFile} from './list'
import type {Answer} from './messages'
import {Pool} from './pool'

/** Of the names on one command line. */
const LONGEST = process.platform === 'win32' ? 24_000 : 500_000
const OUTCOMES: Partial<Record<string, Outcome>> = {ok: 'passed', failed: 'failed', ignored: 'skipped'}

/** A binary's tests by name, with their units. */
export type Names = ReadonlyMap<string, ListedTest>

export interface Listed {
  kind: Binary['kind']
  names: Names
}

/** The arguments for libtest that run these tests and no others, if there are any such. */
export function narrow(
  {kind, names}: Listed,
  tests: readonly ListedTest[],
  command: CargoCommand,
): string[] | undefined {
  const chosen = new Set(tests)
  const [taken = [], left = []] = [true, false].map((is) =>
    [...names].filter(([, unit]) => chosen.has(unit) === is).map(([name]) => name),
  )
  if (kind === 'doc') {
    // rustdoc splits arguments at spaces, and a filter is any part of a name.
    const skips = [...new Set(left.map(docFile))].filter((file) => !taken.some((name) => name.includes(file)))
    const args = withoutOption(command.testArgs, '--format')
    return [...args, '--format=pretty', ...skips.filter((file) => !/\s/.test(file)).map((file) => `--skip=${file}`)]
  }
  if (left.length === 0) return command.testArgs
  // The user's filters are in the list already, and --exact would change their meaning.
  const options = withoutOption(command.testOptions, '--skip').filter((word) => word !== '--exact')
  return taken.join(' ').length > LONGEST ? undefined : [...options, '--exact', ...taken]
}

function withoutOption(args: readonly string[], name: string): string[] {
  return args.filter((word, index) => word !== name && args[index - 1] !== name && !word.startsWith(`${name}=`))
}

export class BinaryRun {
  private readonly pool: Pool
  private readonly log: GrowingFile
  /** The outcome of a test whose entry in the log has not reached its name yet. */
  private pending?: Outcome

  constructor(
    start: Start<ListedTest>,
    private readonly listed: Listed,
    threads: number,
    private readonly logFile: string,
  ) {
    this.log = new GrowingFile(logFile)
    this.pool = new Pool(start, listed.names, threads)
    this.pool.fill()
  }

  /** rustdoc may start libtest twice, and the second would empty the log. */
  answer(args: string[]): Answer {
    if (this.listed.kind === 'doc') return {args, copyTo: this.logFile}
    return {args: this.listed.kind === 'own' ? args : [`--logfile=${this.logFile}`, ...args]}
  }

  read(): void {
    for (const line of this.log.newLines()) {
      if (this.listed.kind === 'doc') this.readOutput(withoutColour(line))
      else this.readLog(line)
    }
  }

  end(code: number): void {
    this.read()
    this.log.close()
    // Under --nocapture, a doc test may write into the line of its result.
    if (this.listed.kind === 'own' || (this.listed.kind === 'doc' && code === 0))
      for (const name of this.pool.open) this.pool.ended(name, {outcome: code === 0 ? 'passed' : 'failed'})
  }

  /** An entry is the outcome, a message of any number of lines, and the name. */
  private readLog(line: string): void {
    this.pending ??= OUTCOMES[/^\w*/.exec(line)?.[0] ?? '']
    const name = /(\S+)( <[\d.]+s>)?$/.exec(line)?.[1] ?? ''
    if (!this.pending || !this.pool.isOpen(name)) return
    this.pool.ended(name, {outcome: this.pending})
    this.pending = undefined
  }

  private readOutput(line: string): void {
    const [, name = '', word = ''] = /^test (.*\(line \d+\)).* \.\.\. (\w+)/.exec(line) ?? []
    const outcome = OUTCOMES[word.toLowerCase()]
    if (outcome) this.pool.ended(name, {outcome})
  }
}
