import {writeFileSync} from 'node:fs'
import path from 'node:path'
import {converse, hookFile} from '../conversation'
import type {Adapter} from '../runner'

export const vitest: Adapter = (context) => {
  // Vite loads a reporter as an ES module. The hook is CommonJS, so it also borrows `import` from here.
  const reporter = path.join(context.scratch, 'reporter.mjs')
  const source = `import {createRequire} from 'node:module'
    const {createReporter} = createRequire(process.argv[1])(${JSON.stringify(hookFile('vitest/hook'))})
    export default createReporter((url) => import(/* @vite-ignore */ url))`
  writeFileSync(reporter, source)
  const {invocation} = context
  const command = invocation.with(...(invocation.args.includes('--run') ? [] : ['--run']), `--reporter=${reporter}`)
  return converse(context, {command}, ['run', '--run'])
}
