/** A group of up to this many tests is searched one by one. */
const FEW = 64

/** The tests whose ids begin alike, up to the first `::`. */
interface Group {
  prefix: string
  indexes: number[]
  byId?: Map<string, number>
}

/**
 * Finds an id in a list that may grow at its end. One map of 100,000 ids would take a sixth of a command's time.
 * Lists, reports and events mostly name tests in the same order, so a lookup first tries the test after the last one
 * found, and then only those of the same file.
 */
export class IdIndex {
  private next = 0
  private readonly groups = new Map<string, Group>()
  private lastGroup?: Group
  /** The rows before this one are in their groups. */
  private grouped = 0

  constructor(private readonly rows: readonly {id: string}[]) {}

  of(id: string): number | undefined {
    if (this.rows.length === 0) return undefined
    const index = this.rows[this.next]?.id === id ? this.next : this.search(id)
    if (index !== undefined) this.next = (index + 1) % this.rows.length
    return index
  }

  private search(id: string): number | undefined {
    for (; this.grouped < this.rows.length; this.grouped++) {
      const added = this.idAt(this.grouped)
      const {indexes, byId} = this.groupOf(added)
      indexes.push(this.grouped)
      byId?.set(added, this.grouped)
    }
    const group = this.groupOf(id)
    if (group.indexes.length <= FEW) return group.indexes.find((index) => isSame(this.idAt(index), id))
    group.byId ??= new Map(group.indexes.map((index) => [this.idAt(index), index]))
    return group.byId.get(id)
  }

  private groupOf(id: string): Group {
    const prefix = id.slice(0, id.indexOf('::') + 1)
    if (this.lastGroup?.prefix === prefix) return this.lastGroup
    let group = this.groups.get(prefix)
    if (!group) this.groups.set(prefix, (group = {prefix, indexes: []}))
    return (this.lastGroup = group)
  }

  private idAt(index: number): string {
    return this.rows[index]?.id ?? ''
  }
}

/** The ids of a group differ at their ends, and `===` begins at the start. */
function isSame(a: string, b: string): boolean {
  return a.length === b.length && a.charCodeAt(a.length - 1) === b.charCodeAt(b.length - 1) && a === b
}
