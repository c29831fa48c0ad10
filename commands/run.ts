import * as Flags from '@oclif/core/flags'
import type {Plan} from '../src/api'
import {planFlags, toggle} from '../src/cli/flags'
import {RunningCommand} from '../src/cli/running'
import {showIds} from '../src/cli/terminal'
import {InputError} from '../src/errors'
import {toPlan} from '../src/operations/project'
import type {RunReport} from '../src/report/types'
import {recognise} from '../src/runners'
import {run} from '../src/run/run'

export default class RunCommand extends RunningCommand {
  static override summary = 'List, plan, run and record, in one step.'
  static override description =
    "Goes down the order on the real clock, and starts no test once the budget is spent. The exit code is the runner's; a spent budget is no failure."

  static override usage = 'run [FLAGS] -- COMMAND...'
  static override examples = [
    '<%= config.bin %> run --budget 50m -- pytest',
    '<%= config.bin %> run --budget 20m --hard-timeout 25m -- npx vitest run',
    "<%= config.bin %> run --list-command 'ls checks/*.sh' -- sh {ids}",
  ]

  static override strict = false
  static override flags = {
    ...planFlags,
    'hard-timeout': Flags.string({
      helpValue: 'DURATION|off',
      summary: 'End the runner this long after the start, and exit 124. Default: off.',
    }),
    runner: Flags.string({
      helpValue: 'NAME',
      summary: 'pytest, jest, vitest, mocha, node:test, playwright, go or command. Default: told from the command.',
    }),
    'list-command': Flags.string({
      helpValue: 'SHELL',
      summary: 'For any other runner: prints its tests. The command then needs {ids}, {ids:SEPARATOR} or {ids-file}.',
    }),
    reports: Flags.string({
      helpValue: 'GLOB',
      multiple: true,
      multipleNonGreedy: true,
      summary:
        'The reports that such a runner writes. Without any, each test gets a process, and its exit code counts.',
    }),
    'write-immediately': toggle('Save after every test, not about once a second.'),
  }

  async run(): Promise<RunReport | Plan | undefined> {
    // The command is kept from oclif, which would reorder repeated words.
    const cut = this.argv.includes('--') ? this.argv.indexOf('--') : this.argv.length
    const command = this.argv.slice(cut + 1)
    const {argv, flags} = await this.parse(RunCommand, this.argv.slice(0, cut))
    if (command.length === 0 || argv.length > 0) {
      throw new InputError('The command to run must follow "--".', 'Write it as in: samples run --budget 50m -- pytest')
    }
    const dryRun = flags['dry-run']
    const output = flags.json || dryRun ? process.stderr : process.stdout
    const {exitCode, report, planned} = await run({
      ...this.job(flags),
      recognise,
      command,
      output,
      dryRun,
    })
    process.exitCode = exitCode
    if (!dryRun || !planned) return report
    if (!flags.json) showIds(planned.chosen.map((unit) => unit.id))
    return toPlan(planned)
  }
}
