// JUnit XML. The counts in its headers are often wrong, so only the cases are read.
import {InputError} from '../../errors'
import {Checkout} from '../../suite/checkout'
import {combineOutcomes, type Outcome, type Result} from '../../suite/model'
import {count, quote} from '../../text'
import {AMBIGUOUS_NUMBER, isTrue, readNumber, readOutcome, timeField} from '../fields'
import {type Sink, type TextFormat, UnknownFormatError} from '../format'
import {type Attributes, readTags, type TagVisitor} from '../markup'
import {identifyCase} from './junit-ids'

const XML_START = /^[ \t]*<(?:\?xml|!DOCTYPE|!--|(?:\w+:)?test(?:suite|case))/im

export const junit: TextFormat<Result> = {
  name: 'junit',
  detect: (head) => XML_START.test(head),
  async read(source, sink) {
    const reader = new Reader(sink)
    const isWhole = await readTags(source, Math.max(0, (await source.peek(1)).search(XML_START)), reader)
    if (!reader.isJunit)
      throw new UnknownFormatError(
        `${sink.name} is not JUnit XML: it has no testsuite or testcase.`,
        'Have the runner write a JUnit report.',
      )
    if (!isWhole && reader.cases === 0)
      throw new InputError(`${sink.name} is cut off before its first result.`, 'Check that the runner ran to its end.')
    if (!isWhole) sink.incomplete(`it is cut off after ${count(reader.cases, 'test case')}`)
    reader.end()
  },
}

interface Case {
  attributes: Attributes
  failure?: Outcome
  skip?: Attributes
  message?: string
  flaky: boolean
}

class Reader implements TagVisitor {
  isJunit = false
  cases = 0
  private claimedFailures = false
  private sawFailure = false
  private root: Attributes = {}
  private readonly suites: Attributes[] = []
  private readonly path: string[] = []
  private current?: Case
  private readonly checkout: Checkout
  /** Go's tests by id, and their subtests. */
  private readonly parents = new Map<string, Result>()
  private readonly subtests: Result[] = []
  private decimalMark?: string
  private readonly doubtful: [Result, string][] = []

  constructor(private readonly sink: Sink<Result>) {
    this.checkout = new Checkout(sink.root)
  }

  open(name: string, attributes: Attributes): void {
    const parent = this.path.at(-1)
    this.path.push(name)
    this.isJunit ||= /^test(suites?|case)$/.test(name)
    const failure = name === 'failure' ? 'failed' : name === 'error' ? 'error' : undefined
    if (name === 'testsuites') this.root = attributes
    else if (name === 'testsuite') {
      this.suites.push(attributes)
      this.claimedFailures ||= Number(attributes.failures) > 0 || Number(attributes.errors) > 0
    } else if (name === 'testcase') this.current = {attributes, flaky: isTrue(attributes.flaky)}
    else if (parent === 'testcase' && this.current) {
      if (failure) this.current.failure = combineOutcomes(this.current.failure ?? failure, failure)
      if (name === 'skipped') this.current.skip = attributes
      if (name === 'flakyfailure' || name === 'flakyerror') this.current.flaky = true
      this.current.message ??= attributes.message
    } else if (failure && parent?.startsWith('testsuite')) this.suiteFailed()
  }

  close(name: string): void {
    this.path.pop()
    if (name === 'testsuite') this.suites.pop()
    if (name !== 'testcase' || !this.current) return
    this.add(this.current)
    this.current = undefined
  }

  end(): void {
    if (this.current?.failure) this.add(this.current)
    if (this.claimedFailures && !this.sawFailure)
      this.sink.incomplete('its header counts failures that no test case shows')
    for (const [result, time] of this.doubtful) {
      if (this.decimalMark) result.durationMs = 1000 * Number(time.replace(',', this.decimalMark === ',' ? '.' : ''))
    }
    for (const subtest of this.subtests) {
      // A subtest's time is part of its parent's, but Go leaves it out there if the subtest is parallel.
      const parent = this.parents.get(subtest.id.replace(/(::[^/]*)\/.*/s, '$1'))
      if (parent) parent.durationMs = Math.max(parent.durationMs ?? 0, subtest.durationMs ?? 0)
    }
    const dropped = this.doubtful.find(([result]) => result.durationMs === undefined)
    for (const subtest of this.subtests) delete subtest.durationMs
    if (dropped)
      this.sink.warn(
        `${this.sink.name} has times such as ${quote(dropped[1])}, whose comma is ambiguous; they were dropped.`,
      )
  }

  private add(test: Case): void {
    const {attributes, failure, flaky, message} = test
    this.sawFailure ||= failure !== undefined || flaky
    // Surefire writes such a case, with the name of the class alone, if the class fails as a whole.
    if (!attributes.name?.trim() && !(failure && attributes.classname?.trim()))
      return this.sink.incomplete('a test case has no name, as when a run is interrupted')
    const {timed = true, ...identity} = identifyCase(
      {attributes, message, suites: this.suites, root: this.root},
      this.checkout,
    )
    const result: Result = {
      ...identity,
      outcome: outcomeOf(test),
      flaky: flaky && !failure ? true : isTrue(attributes.flaky),
    }
    this.readTime(result, attributes.time ?? '')
    result.finishedAt = timeField(attributes, 'timestamp', result.durationMs) ?? this.suiteTime()
    if (!timed) this.subtests.push(result)
    else if (result.id.includes('::Test')) this.parents.set(result.id, result)
    if (result.container && failure) this.sink.incomplete(`${quote(result.id)} failed as a whole`)
    this.cases++
    this.sink.add(result)
  }

  /** A suite says when it began. */
  private suiteTime(): number | undefined {
    return timeField(this.suites.findLast(({timestamp}) => timestamp) ?? this.root, 'timestamp')
  }

  private readTime(result: Result, time: string): void {
    if (AMBIGUOUS_NUMBER.test(time)) return void this.doubtful.push([result, time])
    const seconds = readNumber(time.replace(/\s*s$/, ''))
    if (Number.isNaN(seconds)) return
    result.durationMs = seconds * 1000
    this.decimalMark ??= /[.,](?=\d+$)/.exec(time)?.[0]
  }

  private suiteFailed(): void {
    const id = this.suites.at(-1)?.name
    this.sawFailure = true
    this.sink.incomplete(`${id ? quote(id) : 'the suite'} failed as a whole`)
    if (id?.trim()) this.sink.add({id, outcome: 'error', container: true, aliases: [], finishedAt: this.suiteTime()})
  }
}

function outcomeOf({attributes, failure, skip}: Case): Outcome {
  // node:test shows the failure of a test that is marked as to do. Firebase shows the failed try of one that passed.
  if (skip?.type === 'todo') return 'skipped'
  if (failure && !isTrue(attributes.flaky)) return failure
  if (skip) return skip.type === 'pytest.xfail' ? 'xfailed' : 'skipped'
  return readOutcome(attributes.status) ?? readOutcome(attributes.result) ?? 'passed'
}
