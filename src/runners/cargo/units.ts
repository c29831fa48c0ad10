// Gives each test its id: the binary's and its own name, as nextest's reports have them.
import {groupBy} from '../../collections'
import type {ListedTest} from '../../suite/model'

/** A test as its binary knows it. */
export interface Found {
  /** The name that the binary or nextest reports it by. */
  name: string
  /** Of its unit. A file's doc tests have the same. */
  id: string
  /** The id that `cargo test -- --list` gives it. */
  bareId?: string
  file?: string
}

/**
 * The unit of each test. A state that was recorded from `cargo test -- --list` knows a test by its bare name, which
 * stays its id for as long as no other binary has the same.
 */
export function toUnits<Test extends Found>(
  tests: readonly Test[],
  knownIds: ReadonlySet<string>,
): Map<Test, ListedTest> {
  const namesakes = groupBy(tests, ({bareId}) => bareId)
  const idOf = ({id, bareId = ''}: Found): string =>
    knownIds.has(bareId) && !knownIds.has(id) && namesakes.get(bareId)?.length === 1 ? bareId : id
  const units = new Map<Test, ListedTest>()
  for (const [id, members] of groupBy(tests, idOf)) {
    const unit = {id, file: members[0]?.file}
    for (const member of members) units.set(member, unit)
  }
  return units
}

/** Whether an id is of one of the packages, or is a bare name that has become ambiguous. */
export function belongsTo(packages: readonly string[], tests: readonly Found[]): (id: string) => boolean {
  const [names, bareIds] = [new Set(packages), new Set(tests.map(({bareId}) => bareId))]
  return (id) => bareIds.has(id) || (id.includes('::') && names.has(id.replace(/::.*/s, '')))
}
