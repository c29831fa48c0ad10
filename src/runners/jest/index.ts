import {writeFileSync} from 'node:fs'
import path from 'node:path'
import {field} from '../../formats/fields'
import {jsonDocuments} from '../../formats/json'
import {hook, converse} from '../conversation'
import {type Adapter, EndedEarly} from '../runner'

interface GlobalConfig {
  bail: number
  testSequencer: string
  reporters?: [module: string, options: object][]
}

export const jest: Adapter = async (context) => {
  const {invocation, processes, scratch} = context
  const {exit, stdout, showOutput} = await processes.capture(invocation.with('--showConfig'))
  const configs = [...jsonDocuments(stdout, "Jest's configuration")].map(({value}) => field(value, 'globalConfig'))
  const config = configs.find(Boolean) as GlobalConfig | undefined
  if (!config) {
    showOutput()
    throw new EndedEarly('Jest did not show its configuration; nothing was run or recorded.', exit)
  }

  // --reporters replaces the configured ones and takes no options, so each that has some gets a module that supplies them.
  const configured = (config.reporters ?? [['default', {}]]).map(([module, options], index) => {
    if (!path.isAbsolute(module) || Object.keys(options).length === 0) return module
    const shim = path.join(scratch, `reporter-${index}.cjs`)
    const source = `const loaded = require(${JSON.stringify(module)}), Reporter = loaded.default ?? loaded
      module.exports = function (config, _, context) { return new Reporter(config, ${JSON.stringify(options)}, context) }`
    writeFileSync(shim, source)
    return shim
  })
  const kept = invocation.args.some((argument) => argument.startsWith('--reporters')) ? [] : configured
  const ours = [`--testSequencer=${hook('jest/hook')}`, '--watchAll=false']
  const reporters = [...kept, hook('jest/hook-reporter')].map((module) => `--reporters=${module}`)
  const runner = converse(context, {
    list: {command: invocation.with(...ours, '--listTests'), notes: config.testSequencer},
    run: () => ({command: invocation.with(...ours, ...reporters), notes: config.testSequencer}),
  })
  return {...runner, list: async () => ({...(await runner.list()), bails: config.bail > 0})}
}
