// `go test`. The unit is the top-level test.
import {createInterface} from 'node:readline'
import {groupBy} from '../../collections'
import {numberField, readOutcome, textField} from '../../formats/fields'
import type {ListedTest} from '../../suite/model'
import type {Exit} from '../../run/process/processes'
import {type Adapter, type Context, type Observer, testsOf} from '../runner'
import {GoArguments} from './arguments'
import {listGoTests} from './list'
import {GoOutput} from './output'

const packageOf = ({id}: ListedTest): string => id.slice(0, id.lastIndexOf('::'))
const nameOf = ({id}: ListedTest): string => id.slice(id.lastIndexOf('::') + 2)

export const go: Adapter = (context) => {
  const args = new GoArguments(context.invocation.args)
  let suite = new Map<string, ListedTest[]>()
  return {
    takesArguments: true,
    async list() {
      const listing = await listGoTests(context, args)
      suite = groupBy(listing.tests, packageOf)
      return listing
    },
    async run(batch, observer) {
      let worst: Exit = {code: 0, interrupted: false}
      for (const tests of exactGroups(testsOf(batch), suite)) {
        const exit = await runTests(context, args, tests, observer)
        if (exit.code !== 0) worst = exit
        if (exit.interrupted || context.processes.isStopping) break
      }
      return worst
    },
  }
}

/**
 * One `-run` pattern holds for all the packages of a command, and packages can have tests of the same name. So packages
 * share a command, and run in parallel, only where that lets no other test in.
 */
function exactGroups(tests: readonly ListedTest[], suite: Map<string, ListedTest[]>): ListedTest[][] {
  const planned = new Set(tests)
  const groups: {tests: ListedTest[]; wanted: Set<string>; unwanted: Set<string>}[] = []
  for (const [name, own] of groupBy(tests, packageOf)) {
    const wanted = own.map(nameOf)
    const unwanted = (suite.get(name) ?? []).filter((test) => !planned.has(test)).map(nameOf)
    let group = groups.find(
      (other) => !wanted.some((test) => other.unwanted.has(test)) && !unwanted.some((test) => other.wanted.has(test)),
    )
    if (!group) groups.push((group = {tests: [], wanted: new Set(), unwanted: new Set()}))
    group.tests.push(...own)
    for (const test of wanted) group.wanted.add(test)
    for (const test of unwanted) group.unwanted.add(test)
  }
  return groups.map((group) => group.tests)
}

async function runTests(
  {invocation, processes}: Context,
  args: GoArguments,
  tests: ListedTest[],
  observer: Observer,
): Promise<Exit> {
  const subtests = args.value('run')?.split('/').slice(1) ?? []
  const pattern = [`^(${[...new Set(tests.map(nameOf))].join('|')})$`, ...subtests].join('/')
  const flags = [...args.flagsWhere((name) => name !== 'run' && name !== 'json'), '-json', `-run=${pattern}`]
  if (args.value('count') === undefined) flags.push('-count=1') // A cached result is no run.
  const command = [...invocation.program, 'test', ...flags, ...new Set(tests.map(packageOf)), ...args.tail]

  const style = args.value('json') === 'true' ? 'json' : args.value('v') === 'true' ? 'verbose' : 'quiet'
  const output = new GoOutput(style, (text) => processes.output.write(text))
  const follow = follower(tests, observer)
  const {child, exit} = processes.start(command, {env: invocation.env, stdout: 'pipe'})
  const reading = (async () => {
    for await (const line of child.stdout ? createInterface({input: child.stdout}) : []) {
      const event = parseEvent(line)
      output.show(line, event)
      follow(event)
    }
  })()
  const [ended] = await Promise.all([exit, reading])
  output.flush()
  return ended
}

function parseEvent(line: string): unknown {
  try {
    return line.startsWith('{') ? JSON.parse(line) : undefined
  } catch {
    return undefined // Plain text that only looks like an event.
  }
}

function follower(tests: readonly ListedTest[], observer: Observer): (event: unknown) => void {
  const byId = new Map(tests.map((test) => [test.id, test]))
  const seen = new Map<ListedTest, 'running' | 'paused' | 'passed' | 'failed'>()
  return (event) => {
    const [name, action, testName] = ['Package', 'Action', 'Test'].map((key) => textField(event, key))
    const outcome = readOutcome(action)
    const test = byId.get(`${name}::${testName}`)
    if (test && outcome) {
      seen.set(test, outcome === 'failed' ? 'failed' : 'passed')
      observer.finished({...test, outcome, durationMs: 1000 * (numberField(event, 'Elapsed') ?? 0)})
    } else if (test && action !== undefined && ['run', 'cont', 'pause'].includes(action)) {
      seen.set(test, action === 'pause' ? 'paused' : 'running')
      observer[action === 'pause' ? 'paused' : 'started'](test)
    } else if (outcome && testName === undefined) {
      const own = tests.filter((other) => packageOf(other) === name)
      const hasCulprit = own.some((other) => seen.get(other) === 'failed' || seen.get(other) === 'running')
      // A package can fail with no test to blame, in TestMain or the build. If it passes, -skip left the silent ones out.
      if (outcome === 'failed' && !hasCulprit) for (const other of own) observer.finished({...other, outcome: 'error'})
      else if (outcome !== 'failed')
        for (const other of own) if (!seen.has(other)) observer.finished({...other, outcome: 'skipped'})
    }
  }
}
