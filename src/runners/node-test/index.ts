import {InputError} from '../../errors'
import {converse, hookFile} from '../conversation'
import type {Launch} from '../conversation/hooked-process'
import type {Adapter, Context} from '../runner'

export const nodeTest: Adapter = (context) => converse(context, launch(context), ['--test'])

/** Node takes no option after a file's name. So the hook comes through NODE_OPTIONS, unless the command sets that. */
function launch({command, invocation: {program, args, env, skipsSteps}}: Context): Launch {
  const hook = hookFile('node-test/hook')
  if (!('NODE_OPTIONS' in env) && !program.some((word) => word.startsWith('NODE_OPTIONS='))) {
    const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(hook)}`
    return {command: [...command], env: {NODE_OPTIONS}}
  }
  if (!skipsSteps) return {command: [...program, '--require', hook, ...args], env}
  throw new InputError(
    'samples cannot reach node --test, as the package script sets NODE_OPTIONS and has other steps.',
    'Write those options after "node" in the script, or set NODE_OPTIONS before samples starts.',
  )
}
