import * as Args from '@oclif/core/args'
import * as Flags from '@oclif/core/flags'
import path from 'node:path'
import {BaseCommand} from '../src/cli/base'
import {printBlocks, say, warn} from '../src/cli/terminal'
import {ExitCode, InputError} from '../src/errors'
import {EVENT_TYPES} from '../src/log/events'
import {VIEWS} from '../src/report'
import {writePage} from '../src/report/html/write'
import {FILTERS, type Query, SORTS} from '../src/report/queries/filters'
import {overdue, warnIfTooYoung} from '../src/report/queries/overdue'
import {readMoment, withState} from '../src/report/queries/state'
import {verify} from '../src/report/queries/verify'
import {describeOverdue, overdueBlocks} from '../src/report/text/overdue'
import {verifyBlocks} from '../src/report/text/verify'
import {positiveInteger} from '../src/settings/values'
import {Checkout} from '../src/suite/checkout'
import {few} from '../src/text'

const keys = <T extends object>(table: T): (keyof T & string)[] => Object.keys(table) as (keyof T & string)[]

export default class InspectCommand extends BaseCommand {
  static override summary = 'Show the state, and the reasons for it.'
  static override description = 'It only reads: it changes no database and creates none.'

  static override examples = [
    {description: 'Is the suite covered?', command: '<%= config.bin %> inspect'},
    {
      description: 'Why did this test not run?',
      command: '<%= config.bin %> inspect test tests/test_cart.py::test_empty',
    },
    {description: 'Which are the slowest tests?', command: '<%= config.bin %> inspect tests --sort slow --top 10'},
    {description: 'How did the runs look a day ago?', command: '<%= config.bin %> inspect runs --as-of 1d'},
    {
      description: 'Show the team, and fail if a test has waited a week.',
      command: '<%= config.bin %> inspect --html samples.html --max-age 7d',
    },
  ]

  static override args = {
    view: Args.string({
      description: 'What to show.',
      options: [...keys(VIEWS), 'verify'],
      default: 'summary',
      ignoreStdin: true,
    }),
    id: Args.string({description: 'For "test": its id.', ignoreStdin: true}),
  }

  static override flags = {
    'as-of': Flags.string({
      helpValue: 'TIME|DURATION|EVENT',
      summary: 'Show the state as it stood at a time, that long ago, or after an event.',
    }),
    'max-age': Flags.string({
      helpValue: 'DURATION',
      summary: 'Exit 1, and name them, if any tests have waited longer.',
    }),
    budget: Flags.string({
      helpValue: 'DURATION|off',
      summary: 'Forecast with this budget. Default: that of the last plan.',
    }),
    markdown: Flags.boolean({summary: "Print Markdown, as for a CI job's summary.", exclusive: ['json']}),
    html: Flags.string({helpValue: 'FILE', summary: 'Also write one self-contained page.'}),
    only: Flags.option({
      options: keys(FILTERS),
      summary: 'tests, files: only these. Stale is past --max-age, or 7 days.',
    })(),
    match: Flags.string({
      helpValue: 'PATTERN',
      multiple: true,
      multipleNonGreedy: true,
      summary: 'tests, files: only those that match, as in reset.',
    }),
    sort: Flags.option({options: keys(SORTS), summary: 'tests: the most so first.'})(),
    type: Flags.option({options: EVENT_TYPES, helpValue: 'TYPE', summary: 'events: only those of this type.'})(),
    since: Flags.string({helpValue: 'TIME|DURATION', summary: 'runs, events: only those from then on.'}),
    top: Flags.string({helpValue: 'N', summary: 'Only the first N tests or files, or the last N runs or events.'}),
  }

  async run(): Promise<unknown> {
    const {args, flags} = await this.parse(InspectCommand)
    const {root, settings} = this.settle(flags)
    const view = args.view === 'verify' ? undefined : VIEWS[args.view as keyof typeof VIEWS]
    const query: Query = {
      only: flags.only,
      match: flags.match,
      sort: flags.sort,
      type: flags.type,
      since: flags.since === undefined ? undefined : readMoment(flags.since, '--since', Date.now()),
      top: flags.top === undefined ? undefined : positiveInteger(flags.top, {label: '--top'}),
    }
    const unheeded = keys(query).find(
      (key) => query[key] !== undefined && !(view?.takes as string[] | undefined)?.includes(key),
    )
    if (unheeded) {
      const takers = keys(VIEWS).filter((name) => (VIEWS[name].takes as string[]).includes(unheeded))
      throw new InputError(
        `"inspect ${args.view}" does not take --${unheeded}.`,
        `It goes with: inspect ${takers.join(', inspect ')}.`,
      )
    }
    if ((args.view === 'test') !== (args.id !== undefined))
      throw new InputError('An id goes with "inspect test", which needs one.', 'Write: samples inspect test ID')

    const {store} = this.open(root, {...settings, mode: 'stateful'})
    const exists = store.file.exists()
    if (!exists)
      say(`There is no database at ${store.file.path} yet. Start one with: samples run --budget 50m -- pytest`)
    if (!view) {
      const verification = exists
        ? store.readLog((log, db) => verify(db, log, () => store.replay(log)))
        : {ok: false, events: 0, problems: ['There is no database.']}
      if (!flags.json && exists) printBlocks(verifyBlocks(verification), flags.markdown)
      if (!verification.ok) process.exitCode = ExitCode.checkFailed
      return verification
    }

    const budget = flags.budget === undefined ? undefined : settings.budget
    return withState(store, {settings, budget, asOf: flags['as-of'], now: Date.now()}, (state) => {
      const report = view.report(
        state,
        query,
        args.id === undefined ? [] : [args.id, new Checkout(root).identify({id: args.id}).id],
      )
      const late = overdue(state)
      if (flags.html !== undefined && exists) writePage(flags.html, state, path.basename(root), store.file.path)
      if (!flags.json && (exists || flags.markdown))
        printBlocks(
          [...report.blocks(), ...(late && args.view === 'summary' ? overdueBlocks(late, state.now) : [])],
          flags.markdown,
        )
      if (late) {
        const ids = late.tests.map(({id}) => id)
        say(`${describeOverdue(late)}${ids.length > 0 ? `: ${few(ids, 5)}` : ''}.`)
        process.exitCode = ExitCode.checkFailed
      } else warnIfTooYoung(state, warn)
      return report.data
    })
  }
}
