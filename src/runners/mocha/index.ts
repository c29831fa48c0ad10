import {hook, converse} from '../conversation'
import type {Adapter} from '../runner'

export const mocha: Adapter = (context) => {
  const command = context.invocation.with('--require', hook('mocha/hook'))
  return converse(context, {list: {command}, run: (_, supportFiles) => ({command, notes: supportFiles})})
}
