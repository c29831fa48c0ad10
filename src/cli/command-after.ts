import {InputError} from '../errors'

/** Splits our arguments from the command after `--`, which is kept from oclif, as that would reorder repeated words. */
export function splitAtCommand(argv: readonly string[]): {own: string[]; command: string[]} {
  const cut = argv.includes('--') ? argv.indexOf('--') : argv.length
  return {own: argv.slice(0, cut), command: argv.slice(cut + 1)}
}

/** `strays` are the words before `--` that are no flags. */
export function requireCommand(command: readonly string[], strays: readonly unknown[], example: string): void {
  if (command.length === 0 || strays.length > 0)
    throw new InputError('The command to run must follow "--".', `Write it as in: ${example}`)
}
