// Finds the runner in the user's command, through launchers such as npx and through a simple package script.
import {existsSync} from 'node:fs'
import path from 'node:path'
import {field, textField} from '../../formats/fields'
import {parseJson} from '../../formats/json'
import {readText} from '../../formats/source'
import {programName} from './arguments'

export interface Invocation {
  /** The command as the user gave it, with more arguments for the runner. */
  with(...args: string[]): string[]
  /** The words up to the runner's name, with a package script spelled out. Start them with `env`. */
  program: string[]
  /** The runner's own arguments. */
  args: string[]
  env: NodeJS.ProcessEnv
}

/** Whether the runner's name stands at the start of these words. */
export type Sign = (name: string, rest: readonly string[]) => boolean

/** Undefined if no word of the command shows the sign. */
export function findRunner(command: readonly string[], sign: Sign): Invocation | undefined {
  const script = packageScript(command)
  const words = script?.words ?? command
  const at = words.findIndex((word, index) => sign(programName(word), words.slice(index + 1)))
  return at < 0
    ? undefined
    : {...asGiven(command), program: words.slice(0, at + 1), args: words.slice(at + 1), env: script?.env ?? {}}
}

/** A command that is only known to pass its arguments on to a runner. */
export function asGiven(command: readonly string[]): Invocation {
  const isNpm = programName(command[0] ?? '') === 'npm' && !command.includes('--')
  // npm keeps the options before `--` for itself.
  const separated = !isNpm
    ? command
    : ['exec', 'x'].includes(command[1] ?? '')
      ? command.toSpliced(2, 0, '--')
      : [...command, '--']
  return {with: (...args) => [...separated, ...args], program: command.slice(0, 1), args: command.slice(1), env: {}}
}

/** The words of `npm test` and its like, if the script is one command. */
function packageScript(command: readonly string[]): {words: string[]; env: NodeJS.ProcessEnv} | undefined {
  const [manager = '', ...rest] = command
  if (!['npm', 'pnpm', 'yarn'].includes(programName(manager))) return undefined
  const at = rest.findIndex((word) => !word.startsWith('-') && word !== 'run' && word !== 'run-script')
  const folder = packageFolder()
  if (folder === undefined) return undefined
  const manifest = path.join(folder, 'package.json')
  const script = textField(
    field(parseJson(readText(manifest), manifest), 'scripts'),
    rest[at] === 't' ? 'test' : (rest[at] ?? ''),
  )
  const words = script === undefined ? undefined : simpleWords(script, folder)
  if (!words) return undefined

  const env: NodeJS.ProcessEnv = {
    PATH: [path.join(folder, 'node_modules', '.bin'), process.env.PATH].join(path.delimiter),
  }
  for (let assigned; (assigned = /^(\w+)=(.*)$/s.exec(words[0] ?? '')); words.shift())
    env[assigned[1] ?? ''] = assigned[2]
  const extra = rest.slice(at + 1)
  return {
    words: [
      ...words,
      ...(programName(manager) === 'npm' && !extra.includes('--')
        ? extra.filter((word) => !word.startsWith('-'))
        : extra.slice(extra.indexOf('--') + 1)),
    ],
    env,
  }
}

function packageFolder(folder = process.cwd()): string | undefined {
  if (existsSync(path.join(folder, 'package.json'))) return folder
  return folder === path.dirname(folder) ? undefined : packageFolder(path.dirname(folder))
}

/** As a shell would split and expand the script. Undefined if it has pipes, `&&` or the like. */
function simpleWords(script: string, cwd: string): string[] | undefined {
  const {parse} = require('shell-quote') as typeof import('shell-quote')
  const {globSync} = require('tinyglobby') as typeof import('tinyglobby')
  const words: string[] = []
  for (const entry of parse(script, process.env)) {
    if (typeof entry === 'string') words.push(entry)
    else if ('pattern' in entry) {
      const found = globSync(entry.pattern, {cwd, globstar: false, expandDirectories: false}).sort()
      words.push(...(found.length > 0 ? found : [entry.pattern]))
    } else return undefined
  }
  return words
}
