// Loaded with --require. It takes over once Mocha has found its files, as Mocha adds the `spec` of its config to any
// that are named.
import {realpathSync} from 'node:fs'
import {createRequire} from 'node:module'
import {join} from '../conversation/hook'
import {parallelRunner} from './hook-parallel'
import {serialRunner} from './hook-serial'
import type {Mocha, Runner} from './hook-types'

const conversation = join()

if (conversation) {
  const load = createRequire(realpathSync(process.argv[1] ?? ''))
  // Up to Mocha 11, the module is the class.
  const loaded = load('mocha') as {Mocha?: {prototype: Mocha}; prototype: Mocha}
  const {prototype} = loaded.Mocha ?? loaded
  const {version} = load('mocha/package.json') as {version: string}
  conversation.requireVersion('Mocha', version, '9')

  const {run} = prototype
  prototype.run = function (...args) {
    prototype.run = run // A test may run a Mocha of its own.
    const methods = (this._runnerClass?.prototype ?? {}) as Partial<Runner>
    const isParallel = methods.isParallelMode?.()
    if (!(isParallel ? methods._createFileRunner : methods.runTests)) conversation.refuseVersion('Mocha', version)
    this._runnerClass = (isParallel ? parallelRunner : serialRunner)(this, conversation)
    return run.apply(this, args)
  }
}
