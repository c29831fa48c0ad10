// Flags that several commands share. They have no defaults here, so that variables and the settings file can apply.
import * as Flags from '@oclif/core/flags'
import type {BooleanFlag} from '@oclif/core/interfaces'

/** A switch that `--no-…` turns off again, to beat a variable or the settings file. */
export function toggle(summary: string, helpGroup?: string): BooleanFlag<boolean> {
  return Flags.boolean({summary, helpGroup, allowNo: true})
}

export const dryRun = {'dry-run': Flags.boolean({summary: 'Show what would happen, and change nothing.'})}

export const stateFlags = {
  'hash-files': toggle('Take digests of test files, so that the tests of a changed file become urgent.'),
  'reset-on-saturation': toggle('Forget all successes once every test has one.'),
}

export const planFlags = {
  budget: Flags.string({
    aliases: ['soft-timeout'],
    helpValue: 'DURATION|off',
    summary: 'The time that the tests may take. Default: 50m.',
  }),
  limit: Flags.string({helpValue: 'N', summary: 'Pick at most this many.'}),
  order: Flags.string({
    helpValue: 'rotation|risk',
    summary: 'risk puts ahead the tests most likely to fail for each second spent. Default: rotation.',
  }),
  by: Flags.string({helpValue: 'test|file', summary: 'The unit to pick. With file, plan prints files. Default: test.'}),
  shard: Flags.string({helpValue: 'I/N', summary: 'Take only part I of N, counted from 1. A hash assigns the tests.'}),
  'shard-by': Flags.string({
    helpValue: 'file|test',
    summary: 'What that hash is of. Default: file, or the id of a test that has none.',
  }),
  mode: Flags.string({
    helpValue: 'stateful|nostate',
    summary: 'nostate shuffles all tests and stores nothing. Default: stateful.',
  }),
  affected: toggle('Put first the tests that use a function or file that has changed.'),
  randomize: toggle('Shuffle the tests that have no success.'),
  seed: Flags.string({
    helpValue: 'TEXT',
    summary: 'Seed the shuffle. Default: from the log, or at random in mode nostate.',
  }),
  'nostate-seeded': toggle('Do not warn that a seed makes every nostate run the same.'),
  prune: toggle('Retire known tests that the list lacks. On by default; turn it off for a partial list.'),
  assume: Flags.string({
    helpValue: 'DURATION',
    summary: 'The estimate while no duration is known at all. Default: 1s.',
  }),
  ...stateFlags,
  ...dryRun,
}
