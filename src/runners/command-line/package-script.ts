// What `npm test` and its like would start.
import {existsSync} from 'node:fs'
import path from 'node:path'
import {field, textField} from '../../formats/fields'
import {parseJson} from '../../formats/json'
import {readText} from '../../formats/source'
import {programName} from './arguments'

export interface Script {
  /** The command, with the script's last step in place of the package manager. That step gets the arguments. */
  words: string[]
  env: NodeJS.ProcessEnv
  /** It has earlier steps, or a `pre` or `post` script. */
  hasOtherSteps: boolean
}

/** Undefined unless the command runs a script of the nearest package that ends in a simple command. */
export function packageScript(command: readonly string[]): Script | undefined {
  const start = command.findIndex((word) => ['npm', 'pnpm', 'yarn'].includes(programName(word)))
  const folder = start < 0 ? undefined : packageFolder()
  if (folder === undefined) return undefined
  const [manager = '', ...rest] = command.slice(start)
  const at = rest.findIndex((word) => !word.startsWith('-') && word !== 'run' && word !== 'run-script')
  const name = rest[at] === 't' ? 'test' : (rest[at] ?? '')
  const manifest = path.join(folder, 'package.json')
  const scripts = field(parseJson(readText(manifest), manifest), 'scripts')
  const steps = stepsOf(textField(scripts, name) ?? '', folder)
  const words = steps?.at(-1)
  if (!steps || !words?.length) return undefined

  const env: NodeJS.ProcessEnv = {
    PATH: [path.join(folder, 'node_modules', '.bin'), process.env.PATH].join(path.delimiter),
  }
  for (let assigned; (assigned = /^(\w+)=(.*)$/s.exec(words[0] ?? '')); words.shift())
    env[assigned[1] ?? ''] = assigned[2]
  return {
    words: [...command.slice(0, start), ...words, ...passedOn(programName(manager), rest.slice(at + 1))],
    env,
    hasOtherSteps: steps.length > 1 || ['pre', 'post'].some((prefix) => textField(scripts, prefix + name)),
  }
}

/** The words after a script's name that reach the script. */
function passedOn(manager: string, words: readonly string[]): string[] {
  if (manager === 'pnpm') return [...words]
  if (manager === 'yarn') return words.slice(words[0] === '--' ? 1 : 0)
  const cut = words.includes('--') ? words.indexOf('--') : words.length
  return [...words.slice(0, cut).filter((word) => !word.startsWith('-')), ...words.slice(cut + 1)]
}

function packageFolder(folder = process.cwd()): string | undefined {
  if (existsSync(path.join(folder, 'package.json'))) return folder
  return folder === path.dirname(folder) ? undefined : packageFolder(path.dirname(folder))
}

/** The commands between `&&` and `;`, as a shell would split and expand them. Undefined if there are pipes or the like. */
function stepsOf(script: string, cwd: string): string[][] | undefined {
  const {parse} = require('shell-quote') as typeof import('shell-quote')
  const steps: string[][] = [[]]
  for (const entry of parse(script, process.env)) {
    if (typeof entry === 'string') steps.at(-1)?.push(entry)
    else if ('pattern' in entry) steps.at(-1)?.push(...expand(entry.pattern, cwd))
    else if ('op' in entry && ['&&', ';'].includes(entry.op)) steps.push([])
    else return undefined
  }
  return steps
}

function expand(pattern: string, cwd: string): string[] {
  const {globSync} = require('tinyglobby') as typeof import('tinyglobby')
  const found = globSync(pattern, {cwd, globstar: false, expandDirectories: false}).sort()
  return found.length > 0 ? found : [pattern]
}
