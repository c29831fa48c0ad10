// Finds the runner in the user's command: behind launchers such as npx, nyc and c8, and in package scripts.
import {InputError} from '../../errors'
import {quote} from '../../text'
import {programName} from './arguments'
import {packageScript, type Script} from './package-script'

/** A script that calls itself must not be followed for ever. */
const DEEPEST_SCRIPT = 5

export interface Invocation {
  /** The command as the user gave it, with more options for the runner. */
  with(...options: string[]): string[]
  /** The words up to the runner's name, with package scripts spelled out. Start them with `env`. */
  program: string[]
  /** The runner's own arguments. */
  args: string[]
  env: NodeJS.ProcessEnv
  /** Those words leave out something that the package scripts do, such as a `pretest`. */
  skipsSteps: boolean
}

/** Whether the runner's name stands at the start of these words. */
export type Sign = (name: string, rest: readonly string[]) => boolean

/** Undefined if no word of the command shows the sign. */
export function findRunner(command: readonly string[], sign: Sign): Invocation | undefined {
  const {words, scripts} = spellOut(command)
  const at = words.findIndex((word, index) => sign(programName(word), words.slice(index + 1)))
  if (at < 0) return undefined
  const args = words.slice(at + 1)
  return {
    with: (...options) => withOptions(command, args, options),
    program: words.slice(0, at + 1),
    args,
    env: Object.assign({}, ...scripts.map(({env}) => env)) as NodeJS.ProcessEnv,
    skipsSteps: scripts.some(({hasOtherSteps}) => hasOtherSteps),
  }
}

/** A command that is only known to pass its arguments on to a runner. */
export function asGiven(command: readonly string[]): Invocation {
  return {
    with: (...options) => withOptions(command, [], options),
    program: command.slice(0, 1),
    args: command.slice(1),
    env: {},
    skipsSteps: false,
  }
}

function spellOut(command: readonly string[]): {words: readonly string[]; scripts: Script[]} {
  const scripts: Script[] = []
  let words = command
  for (let script; scripts.length < DEEPEST_SCRIPT && (script = packageScript(words)); words = script.words)
    scripts.push(script)
  return {words, scripts}
}

/** Options go last, but before a `--` among the runner's own arguments. */
function withOptions(command: readonly string[], args: readonly string[], options: readonly string[]): string[] {
  const operands = args.includes('--') ? args.slice(args.indexOf('--')) : []
  const head = command.slice(0, command.length - operands.length)
  if (operands.some((word, index) => word !== command[head.length + index])) {
    throw new InputError(
      `samples cannot add its options to ${quote(command.join(' '))}, as the script gives the runner a "--".`,
      'Take the "--" out of the script, or give samples the command of the runner itself.',
    )
  }

  // npm keeps for itself the options that no `--` stands before. Each npm on the way takes one.
  const npm = head.findIndex((word) => programName(word) === 'npm')
  const isExec = npm >= 0 && ['exec', 'x'].includes(head[npm + 1] ?? '') && !head.includes('--')
  const separated = isExec ? head.toSpliced(npm + 2, 0, '--') : [...head]
  const arrives = (): boolean => {
    const {words} = spellOut([...separated, ...options])
    const last = words.findLastIndex((word) => programName(word) === 'npm')
    const hasAll = options.every((option, index) => option === words.at(index - options.length))
    return hasAll && (last < 0 || words.includes('--', last))
  }
  for (let added = 0; added <= DEEPEST_SCRIPT && options.length > 0 && !arrives(); added++) separated.push('--')
  return [...separated, ...options, ...operands]
}
