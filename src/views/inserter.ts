import type {Database} from 'better-sqlite3'

const ROWS_AT_ONCE = 20

/** Puts rows into a table, many to a statement, which is quicker. `flush` writes the rest. */
export class Inserter {
  private readonly values: unknown[] = []
  private filled = 0
  private readonly full: ReturnType<Inserter['prepare']>

  /** `into` is the table, with its columns if they are not all. */
  constructor(
    private readonly db: Database,
    private readonly into: string,
    private readonly width: number,
  ) {
    this.full = this.prepare(ROWS_AT_ONCE)
  }

  add(...row: unknown[]): void {
    for (const value of row) this.values[this.filled++] = value
    if (this.filled < ROWS_AT_ONCE * this.width) return
    this.full(this.values)
    this.filled = 0
  }

  flush(): void {
    if (this.filled > 0) this.prepare(this.filled / this.width)(this.values.slice(0, this.filled))
    this.filled = 0
  }

  private prepare(rows: number): (values: unknown[]) => unknown {
    const row = `(?${', ?'.repeat(this.width - 1)})`
    const statement = this.db.prepare(`REPLACE INTO ${this.into} VALUES ${Array<string>(rows).fill(row).join(', ')}`)
    return (values) => statement.run(...values)
  }
}
