import {InputError} from '../../errors'
import {converse, hookFile} from '../conversation'
import type {Adapter} from '../runner'

export const jest: Adapter = (context) => {
  const {invocation} = context
  if (invocation.args.some((word) => /^--test-?sequencer\b/i.test(word))) {
    throw new InputError(
      'samples needs the option --testSequencer for itself.',
      'Name your sequencer as "testSequencer" in the configuration of Jest, where samples keeps to it.',
    )
  }
  const options = [`--testSequencer=${hookFile('jest/hook')}`, '--watchAll=false']
  return converse(context, {command: invocation.with(...options)})
}
