import {InputError} from '../errors'
import type {Settings} from '../settings/settings'
import {quote} from '../text'
import {cargo, isCargo} from './cargo'
import {anyCommand} from './command'
import {go} from './go'
import {asGiven, findRunner, type Invocation, type Sign} from './command-line/invocation'
import {gradle} from './gradle'
import {jest} from './jest'
import {maven} from './maven'
import {mocha} from './mocha'
import {nodeTest} from './node-test'
import {playwright} from './playwright'
import {pytest} from './pytest'
import type {Adapter} from './runner'
import {vitest} from './vitest'

const RUNNERS: Record<string, {adapter: Adapter; sign: Sign}> = {
  pytest: {adapter: pytest, sign: (name) => /^py\.?test(-\d)?$/.test(name)},
  jest: {adapter: jest, sign: (name) => name === 'jest'},
  vitest: {adapter: vitest, sign: (name) => name === 'vitest'},
  mocha: {adapter: mocha, sign: (name) => /^_?mocha$/.test(name)},
  playwright: {adapter: playwright, sign: (name, rest) => name === 'playwright' && rest[0] === 'test'},
  'node:test': {adapter: nodeTest, sign: (name, rest) => ['node', 'tsx'].includes(name) && rest.includes('--test')},
  go: {adapter: go, sign: (name, rest) => name === 'go' && rest[0] === 'test'},
  maven: {adapter: maven, sign: (name) => /^mvnw?$/.test(name)},
  gradle: {adapter: gradle, sign: (name) => /^gradlew?$/.test(name)},
  cargo: {adapter: cargo, sign: isCargo},
  command: {adapter: anyCommand, sign: () => false},
}

/** The runner that the settings name, else the first that the command shows. A list command means any command. */
export function recognise(
  command: readonly string[],
  {runner, listCommand}: Settings,
): {adapter: Adapter; invocation: Invocation} {
  const name = runner?.toLowerCase().replace(/^node(-test)?$/, 'node:test') ?? (listCommand && 'command')
  const names = Object.keys(RUNNERS).join(', ')
  if (name !== undefined) {
    const named = Object.hasOwn(RUNNERS, name) ? RUNNERS[name] : undefined
    if (!named) throw new InputError(`There is no runner ${quote(name)}.`, `Give one of: ${names}.`)
    return {adapter: named.adapter, invocation: findRunner(command, named.sign) ?? asGiven(command)}
  }
  let adapter: Adapter | undefined
  const invocation = findRunner(command, (word, rest) =>
    Boolean((adapter = Object.values(RUNNERS).find(({sign}) => sign(word, rest))?.adapter)),
  )
  if (adapter && invocation) return {adapter, invocation}
  throw new InputError(
    `Cannot tell which runner ${quote(command.join(' '))} starts.`,
    `If it passes its arguments on to one, name that with --runner (${names}). For any other runner, give --list-command.`,
  )
}
