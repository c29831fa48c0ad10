import {writeFileSync} from 'node:fs'
import path from 'node:path'
import {hook, converse} from '../conversation'
import type {Adapter} from '../runner'

export const vitest: Adapter = (context) => {
  // Vite loads a reporter as an ES module. The built-in reporters come from the Vitest that is running.
  const shim = path.join(context.scratch, 'reporter.mjs')
  const source = `import {createRequire} from 'node:module'
    import {pathToFileURL} from 'node:url'
    import {realpathSync} from 'node:fs'
    const require = createRequire(realpathSync(process.argv[1]))
    const Hook = require(${JSON.stringify(hook('vitest/hook'))}).default
    const load = (name) => import(pathToFileURL(require.resolve(name)).href)
    const builtIn = (await load('vitest/node')).ReportersMap ?? (await load('vitest/reporters')).ReportersMap
    export default class extends Hook { constructor() { super(builtIn) } }`
  writeFileSync(shim, source)
  const {invocation} = context
  const launch = {
    command: invocation.with(...(invocation.args.includes('--run') ? [] : ['--run']), `--reporter=${shim}`),
  }
  return converse(context, {list: launch, run: () => launch, neutral: ['run', '--run']})
}
