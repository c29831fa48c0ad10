// The user's `cargo test`, with our wrapper around each test binary and around rustdoc.
import {writeFileSync} from 'node:fs'
import path from 'node:path'
import {quote as quoteForShell} from 'shell-quote'
import {InputError} from '../../errors'
import {splitArguments} from '../command-line/arguments'
import {hookFile} from '../conversation'
import type {Launch} from '../conversation/hooked-process'
import type {Context} from '../runner'
import type {Notes} from './messages'

const TAKES_VALUE =
  /^(-[pjFZC]|--(package|exclude|bin|example|test|bench|features|jobs|profile|target|target-dir|manifest-path|lockfile-path|color|config|message-format))$/
const LIBTEST_TAKES_VALUE = /^(-Z|--(skip|test-threads|color|format|logfile|shuffle-seed))$/
/** The options that leave out no test. */
const NEUTRAL = /^(-[qrv]+|--(workspace|all|quiet|verbose|release|locked|frozen|offline|no-fail-fast|all-features))$/

export interface CargoCommand {
  /** With more options for Cargo. */
  launch(...options: string[]): Launch
  /** What Cargo would give to each binary. */
  testArgs: string[]
  /** Those of them that are no part of a test's name. */
  testOptions: string[]
  /** It builds every test of the package or the workspace that it is in. */
  isWhole: boolean
}

export function readCommand({invocation, scratch}: Context): CargoCommand {
  const end = invocation.args.includes('--') ? invocation.args.indexOf('--') : invocation.args.length
  const {options, operands} = splitArguments(invocation.args.slice(0, end), TAKES_VALUE)
  const names = operands.filter((word) => !word.startsWith('+')).slice(1)
  const isQuiet = options.some((word) => /^(-q|--quiet)$/.test(word))
  const given = [...names, ...invocation.args.slice(end + 1)]
  const refused = [...options, ...given].find((word) => /^--(no-run|list|logfile|message-format)(=|$)/.test(word))
  if (refused) throw new InputError(`samples cannot drive cargo test ${refused}.`, `Take ${refused} out.`)

  const wrapper = [process.execPath, hookFile('cargo/hook')]
  const config = `target.'cfg(all())'.runner=${JSON.stringify([...wrapper, 'binary'])}`
  const notes: Notes = {rustdoc: invocation.env.RUSTDOC ?? process.env.RUSTDOC}
  const env = {RUSTDOC: writeScript(path.join(scratch, 'rustdoc'), [...wrapper, 'rustdoc'])}
  const testArgs = isQuiet && !given.some((word) => /^(-q|--quiet)$/.test(word)) ? ['--quiet', ...given] : given
  return {
    launch: (...more) => ({command: invocation.with('--config', config, ...more), env, notes}),
    testArgs,
    testOptions: splitArguments(testArgs, LIBTEST_TAKES_VALUE).options,
    isWhole: names.length === 0 && options.every((word) => NEUTRAL.test(word)),
  }
}

/** RUSTDOC can only name a program. */
function writeScript(file: string, command: string[]): string {
  const [name, text] =
    process.platform === 'win32'
      ? [`${file}.cmd`, `@${command.map((word) => `"${word}"`).join(' ')} %*`]
      : [file, `#!/bin/sh\nexec ${quoteForShell(command)} "$@"\n`]
  writeFileSync(name, text, {mode: 0o755})
  return name
}
