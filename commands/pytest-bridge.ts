import {RunningCommand} from '../src/cli/running'
import {run} from '../src/run/run'
import {asGiven} from '../src/runners/command-line/invocation'
import {attachedPytest} from '../src/runners/pytest'

export default class PytestBridgeCommand extends RunningCommand {
  static override summary =
    'Serve a plain "pytest --samples". Only the pytest plugin calls this, and it is no stable contract.'
  static override hidden = true
  static override enableJsonFlag = false

  async run(): Promise<void> {
    const {flags} = await this.parse(PytestBridgeCommand)
    // pytest is not our child here, so it is not ours to stop.
    const job = this.job({...flags, 'hard-timeout': 'off'})
    await run({
      ...job,
      recognise: () => ({adapter: attachedPytest, invocation: asGiven([])}),
      command: [],
      output: process.stderr,
    })
  }
}
