import path from 'node:path'
import {pathToFileURL} from 'node:url'
import {hook, converse, type Launch} from '../conversation'
import type {Adapter} from '../runner'
import {splitArguments} from '../command-line/arguments'

/** Node's options that may take their value as the next word. */
const VALUE_OPTIONS =
  /^(-r|-C|--(require|import|(experimental-)?loader|conditions|env-file(-if-exists)?|disable-warning|experimental-config-file|(experimental-)?test-(reporter(-destination)?|concurrency|timeout|shard|isolation|(name|skip)-pattern|global-setup|coverage-\w+)))$/

export const nodeTest: Adapter = (context) => {
  const {invocation} = context
  const {options, operands} = splitArguments(invocation.args, VALUE_OPTIONS)
  const own = process.env.NODE_OPTIONS ?? ''

  const launch = (files: string[], shown: string[]): Launch => {
    // Each reporter needs a destination once there are two.
    const named = (option: string): number =>
      [...options, ...own.split(' ')].filter((word) => word.split('=')[0] === option).length
    const reporters = named('--test-reporter') > 0 ? [] : shown
    const destinations = reporters.length + named('--test-reporter') - named('--test-reporter-destination') + 1
    const added = [
      ...[...reporters, pathToFileURL(hook('node-test/hook')).href].map((reporter) => `--test-reporter=${reporter}`),
      ...Array<string>(destinations).fill('--test-reporter-destination=stdout'),
    ]
    const env = {...invocation.env, NODE_OPTIONS: `${own} --require ${JSON.stringify(hook('node-test/hook-child'))}`}
    return {command: [...invocation.program, ...options, ...added, ...files], env, notes: own}
  }

  return {
    ...converse(context, {
      list: launch(operands, []),
      run(files, version) {
        const major = Number.parseInt(String(version))
        const relative = files.map((file) => `.${path.sep}${path.relative('', file)}`)
        // From Node 21 on, a name is a glob.
        const literal = major > 20 ? relative.map((file) => file.replace(/[*?[({]/g, '[$&]')) : relative
        return launch(literal, [context.processes.output.isTTY || major > 22 ? 'spec' : 'tap'])
      },
      neutral: ['--test'],
    }),
    takesArguments: true,
  }
}
