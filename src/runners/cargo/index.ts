// Rust, under `cargo test` or `cargo nextest run`. Both name a test alike, so they can share a state.
import type {Sign} from '../command-line/invocation'
import type {Adapter} from '../runner'
import {cargoTest} from './cargo-test'
import {nextest} from './nextest'

const TAKES_VALUE = /^(-[CZ]|--color|--config)$/

/** Where the subcommand stands among cargo's arguments, after a toolchain and options. */
function subcommandAt(args: readonly string[]): number {
  return args.findIndex((word, index) => !/^[-+]/.test(word) && !TAKES_VALUE.test(args[index - 1] ?? ''))
}

export const isCargo: Sign = (name, rest) =>
  /^cargo(-nextest)?$/.test(name) && ['test', 't', 'nextest'].includes(rest[subcommandAt(rest)] ?? '')

export const cargo: Adapter = (context) => {
  const {args} = context.invocation
  return args[subcommandAt(args)] === 'nextest' ? nextest(context) : cargoTest(context)
}
