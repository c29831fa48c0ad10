import * as Flags from '@oclif/core/flags'
import type {Plan} from '../src/api'
import {requireCommand, splitAtCommand} from '../src/cli/command-after'
import {planFlags, toggle} from '../src/cli/flags'
import {RunningCommand} from '../src/cli/running'
import {showIds} from '../src/cli/terminal'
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
    remote: Flags.string({
      helpValue: 'REMOTE',
      summary: 'Sync with this git remote before planning and after recording. If that fails, exit 3 in place of 0.',
    }),
    runner: Flags.string({
      helpValue: 'NAME',
      summary:
        'pytest, jest, vitest, mocha, node:test, playwright, go, maven, gradle, cargo or command. Default: told from the command.',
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
    const {own, command} = splitAtCommand(this.argv)
    const {argv, flags} = await this.parse(RunCommand, own)
    requireCommand(command, argv, 'samples run --budget 50m -- pytest')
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
