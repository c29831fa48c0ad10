// The entry of dist/cli.js, where oclif finds the commands and bin/run.js finds `main`.
import CompactCommand from './compact'
import CompletionCommand from './completion'
import InitCommand from './init'
import InspectCommand from './inspect'
import MergeCommand from './merge'
import PlanCommand from './plan'
import PruneCommand from './prune'
import PytestBridgeCommand from './pytest-bridge'
import RecordCommand from './record'
import ResetCommand from './reset'
import RunCommand from './run'
import SyncCommand from './sync'

export {main} from '../src/cli/main'

export const COMMANDS = {
  init: InitCommand,
  run: RunCommand,
  plan: PlanCommand,
  record: RecordCommand,
  inspect: InspectCommand,
  sync: SyncCommand,
  reset: ResetCommand,
  prune: PruneCommand,
  merge: MergeCommand,
  compact: CompactCommand,
  completion: CompletionCommand,
  'pytest-bridge': PytestBridgeCommand,
}
