import {converse, hookFile} from '../conversation'
import type {Adapter} from '../runner'

export const jest: Adapter = (context) =>
  converse(context, {command: context.invocation.with(`--testSequencer=${hookFile('jest/hook')}`, '--watchAll=false')})
