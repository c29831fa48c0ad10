import {IdIndex} from './id-index'
import type {Known, Test} from './rows'

/** Reads the stored tests from one position to another, both included. */
export type ReadTests = (from: number, to: number) => Test[]

/** A test's neighbours are read with it: they cost little more, and tend to be asked for next. */
const READ_TOGETHER = 50

/** The tests, in the order in which they became known. With `read`, they are read only when they are asked for. */
export class Tests {
  private index: IdIndex

  constructor(
    private rows: (Known | Test)[] = [],
    private read?: ReadTests,
  ) {
    this.index = new IdIndex(rows)
  }

  /** Reads nothing. */
  get known(): readonly Known[] {
    return this.rows
  }

  get isAllRead(): boolean {
    return this.read === undefined
  }

  get all(): readonly Test[] {
    this.complete(0, this.rows.length)
    this.read = undefined
    return this.rows as Test[]
  }

  /** Reads nothing. */
  find(id: string): Known | undefined {
    const at = this.index.of(id)
    return at === undefined ? undefined : this.rows[at]
  }

  get(id: string): Test | undefined {
    const at = this.index.of(id)
    if (at === undefined) return undefined
    if (this.read && !isRead(this.rows[at])) this.complete(at - (at % READ_TOGETHER), READ_TOGETHER)
    return this.rows[at] as Test
  }

  has(id: string): boolean {
    return this.find(id) !== undefined
  }

  /** Its id must be new. */
  add(test: Test): void {
    this.rows.push(test)
  }

  remove(tests: readonly Test[]): void {
    const gone = new Set(tests)
    this.rows = this.all.filter((test) => !gone.has(test))
    this.index = new IdIndex(this.rows)
  }

  private complete(start: number, count: number): void {
    const [first, last] = [this.rows[start], this.rows[start + count - 1] ?? this.rows.at(-1)]
    if (!this.read || !first || !last) return
    for (const [offset, test] of this.read(first.position, last.position).entries())
      if (!isRead(this.rows[start + offset])) this.rows[start + offset] = test
  }
}

function isRead(row: Known | Test | undefined): boolean {
  return row !== undefined && 'runs' in row
}
