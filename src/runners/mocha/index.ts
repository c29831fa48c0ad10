import {converse, hookFile} from '../conversation'
import type {Adapter} from '../runner'

export const mocha: Adapter = (context) =>
  converse(context, {command: context.invocation.with('--require', hookFile('mocha/hook'))})
