import * as Args from '@oclif/core/args'
import * as Flags from '@oclif/core/flags'
import type {Plan} from '../src/api'
import {BaseCommand} from '../src/cli/base'
import {planFlags} from '../src/cli/flags'
import {listFrom} from '../src/cli/input'
import {printIds, say} from '../src/cli/terminal'
import {InputError} from '../src/errors'
import {toPlan} from '../src/operations/project'
import {describePlan} from '../src/report/text/run-lines'

export default class PlanCommand extends BaseCommand {
  static override summary = 'Print the ids of the tests to run next.'
  static override description =
    'Reads the list of the whole suite from a file or standard input. With no list, it plans the known tests. Planning uses nothing up: a test has had its turn only when its result is recorded.'

  static override examples = [
    'pytest --collect-only -q | <%= config.bin %> plan --budget 50m > plan.txt',
    '<%= config.bin %> plan tests.txt --limit 100 --json',
  ]

  static override args = {file: Args.string({description: 'The test list.', ignoreStdin: true})}

  static override flags = {
    ...planFlags,
    format: Flags.string({helpValue: 'NAME', summary: 'The format of the list. Default: told from its content.'}),
    known: Flags.boolean({summary: 'Read no list, and plan the known tests.'}),
    null: Flags.boolean({char: '0' as 'o', summary: 'End each id with NUL instead of a newline.'}),
  }

  async run(): Promise<Plan | undefined> {
    const {args, flags} = await this.parse(PlanCommand)
    const {root, settings} = this.settle(flags)
    if (flags.known && args.file !== undefined)
      throw new InputError('--known reads no list, but one was named.', 'Give one or the other.')
    const list = flags.known ? undefined : await listFrom(args.file, root, flags.format)

    const planned = this.open(root, settings).plan(
      {settings, tests: list?.tests, covers: () => list?.complete ?? false},
      {dryRun: flags['dry-run']},
    )
    if (!list && planned.views.listed().length === 0) {
      throw new InputError(
        'No list of tests was given, and none is known.',
        'Pipe one in, as in: pytest --collect-only -q | samples plan',
      )
    }
    if (!list) say('No list was given, so this plan is of the known tests.')
    if (!flags.json)
      printIds(
        planned.chosen.map((unit) => unit.id),
        flags.null ? '\0' : '\n',
      )
    for (const line of describePlan(planned, settings)) say(line)
    return flags.json ? toPlan(planned) : undefined
  }
}
