// One pytest session, seen from our side. pytest collects once, and waits for its order.
import {EndedEarly, type Exit} from '../../run/process/exit'
import type {ListedTest} from '../../suite/model'
import type {Observer, Runner} from '../runner'
import {type Collected, type Hello, Link, type Message, type Peer} from './link'
import {type Assignment, optionsOf, toIndexes, toListing} from './translate'
import {Unreached} from './unreached'

const NO_TESTS_COLLECTED = 5
const NOTHING: Assignment = {
  steps: [],
  beyondLimit: [],
  learn: [],
  awaitSaving: false,
  ownOrder: false,
  postponesBail: false,
  budgetMs: 0,
}

function awaited<T>(): {promise: Promise<T>; resolve: (value: T) => void} {
  let resolve!: (value: T) => void
  return {promise: new Promise<T>((settle) => (resolve = settle)), resolve}
}

/** `launch` starts pytest, or tells one that is running where to connect. */
export async function pytestSession(scratch: string, launch: (address: string) => Promise<Exit>): Promise<Runner> {
  const greeting = awaited<{hello: Hello; peer: Peer}>()
  const collection = awaited<Collected>()
  const order = awaited<Assignment>()
  const testsOf = new Map<Peer, string[]>()
  let observer: Observer | undefined
  let interrupted = false
  let collected = 0
  let workers = 1
  let assignment = NOTHING
  let unreached = new Unreached([])

  const link: Link = await Link.listen(scratch, (message: Message, peer) => {
    const test = (index: number): ListedTest => ({id: testsOf.get(peer)?.[index] ?? ''})
    switch (message.type) {
      case 'hello':
        workers = message.workers
        return greeting.resolve({hello: message, peer})
      case 'collected':
        // The first collection is planned. Every worker gets that one order, in terms of its own list.
        testsOf.set(peer, message.tests)
        collected = new Set(message.tests).size
        collection.resolve(message)
        return void order.promise.then((given) => peer.reply(toIndexes(given, message.tests, workers)))
      case 'clock':
        return peer.reply({msLeft: observer?.timeLeft()}) // JSON turns an infinite budget into null.
      case 'started':
        unreached.started(test(message.test).id)
        observer?.started(test(message.test))
        return assignment.awaitSaving ? peer.reply({}) : undefined
      case 'finished':
        return observer?.finished({
          ...test(message.test),
          outcome: message.outcome,
          durationMs: message.ms,
          flaky: message.flaky,
        })
      case 'mayStop':
        for (const index of message.refused) unreached.refuse(test(index).id)
        return peer.reply({mayStop: unreached.tryToStop()})
      case 'done':
        for (const index of message.refused) unreached.refuse(test(index).id)
        if (message.trace) {
          const {tests, ...trace} = message.trace
          observer?.traced({trace, tests: Object.entries(tests).map(([index, used]) => [test(Number(index)), used])})
        }
        link.mayRest = false
        return peer.reply({})
      case 'summary':
        return peer.reply({
          outOfTime: unreached.deferred.length,
          overLimit: assignment.beyondLimit.length,
          isPartial: unreached.begun < collected,
        })
      case 'interrupted':
        interrupted = true
    }
  })

  const exit = launch(link.address)
  const unlessEnded = <T>(step: Promise<T>, problem: string): Promise<T> =>
    Promise.race([step, exit.then((ended) => Promise.reject(new EndedEarly(problem, ended)))])
  async function finish(given: Assignment): Promise<Exit> {
    assignment = given
    unreached = new Unreached(given.steps)
    link.mayRest = !given.awaitSaving
    order.resolve(given)
    const {code, interrupted: signalled} = await exit
    await link.drain()
    for (const test of unreached.deferred) observer?.deferred(test)
    const isOurChoice = code === NO_TESTS_COLLECTED && (await collection.promise).tests.length > 0
    return {code: isOurChoice ? 0 : code, interrupted: interrupted || signalled}
  }

  try {
    const {hello, peer} = await unlessEnded(
      greeting.promise,
      'pytest ended without starting a session with the samples plugin; nothing was recorded.',
    )
    return {
      options: optionsOf(hello),
      startsClock: true,
      async list({tracing}) {
        peer.reply({traceRoot: tracing?.root ?? null})
        return toListing(
          await unlessEnded(
            collection.promise,
            'pytest ended before it had collected its tests; nothing was recorded.',
          ),
          hello,
        )
      },
      run(given, listener) {
        observer = listener
        void Promise.race([peer.closed, exit]).then((ended) => ended ?? listener.exiting())
        return finish(given)
      },
      dismiss: () => finish(NOTHING),
      close: () => link.close(),
    }
  } catch (error) {
    link.close()
    throw error
  }
}
