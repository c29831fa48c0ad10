import * as Args from '@oclif/core/args'
import * as Flags from '@oclif/core/flags'
import type {Recorded} from '../src/api'
import {BaseCommand} from '../src/cli/base'
import {stateFlags} from '../src/cli/flags'
import {recordStream} from '../src/cli/stream'
import {say, warn} from '../src/cli/terminal'
import {DatabaseError, InputError} from '../src/errors'
import {readReports} from '../src/formats/reports'
import {STDIN} from '../src/formats/source'
import {rescue} from '../src/operations/rescue'
import {describeRecorded} from '../src/report/text/run-lines'
import type {Result} from '../src/suite/model'

export default class RecordCommand extends BaseCommand {
  static override summary = 'Record the results of a run.'
  static override description =
    'Reads reports from files, folders or standard input, as one run that answers the latest plan. If any of it is bad, nothing is recorded. Failed tests do not change the exit code.'

  static override examples = [
    '<%= config.bin %> record < results.json',
    '<%= config.bin %> record reports/ --run-id "$CI_JOB_ID"',
  ]

  static override strict = false
  static override args = {files: Args.string({description: 'Reports, or folders of them.', ignoreStdin: true})}

  static override flags = {
    format: Flags.string({helpValue: 'NAME', summary: 'The format of the reports. Default: told from their content.'}),
    'run-id': Flags.string({
      helpValue: 'TEXT',
      summary: 'Name the run. The same id with the same results is recorded once.',
    }),
    stream: Flags.boolean({summary: 'Read JSON Lines, and commit them as they come.', exclusive: ['format']}),
    ...stateFlags,
  }

  async run(): Promise<Recorded> {
    const {argv, flags} = await this.parse(RecordCommand)
    const {root, settings} = this.settle(flags)
    if (argv.length === 0 && process.stdin.isTTY)
      throw new InputError('No results were given.', 'Name a report, or pipe one in.')
    const inputs = argv.length > 0 ? (argv as string[]) : [STDIN]
    const project = this.open(root, settings)
    const recording = project.recording(settings)

    let unsaved: Result[] = []
    try {
      // Only a whole run can be told from one that is already there, so a known run id is not streamed.
      if (flags.stream && !project.knowsRunId(settings.runId))
        await recordStream(inputs, {root, warn}, recording, unsaved)
      else {
        unsaved = await readReports(inputs, {root, warn, format: flags.stream ? 'jsonl' : flags.format})
        recording.add({results: unsaved, last: true})
      }
    } catch (error) {
      throw error instanceof DatabaseError ? rescue(error, unsaved, project.store.file.path) : error
    }
    const recorded = recording.summary()
    say(settings.mode === 'nostate' ? 'Mode nostate stores nothing.' : describeRecorded(recorded))
    return recorded
  }
}
