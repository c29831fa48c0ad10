// Says how a stored schema differs from the expected one. Spelling (case, spaces, quotes) is no difference.
import {once} from '../collections'
import {quote} from '../text'
import {isExactly, objectsOf, type Schema, type SchemaObject} from './schema'

interface Definition {
  resource: string
  column?: {column: unknown}
  definition?: {dataType?: string}
  constraint_type?: string
}

interface Statement {
  create_definitions?: Definition[]
  table_options?: unknown
}

/** The build takes this one dialect from node-sql-parser. The others would add 89 MB to an install. */
const parser = once(() => {
  const {Parser} = require('#sqlite-parser') as typeof import('node-sql-parser')
  return new Parser()
})

export function schemaDifferences(expected: Schema, stored: readonly SchemaObject[]): string[] {
  if (isExactly(expected, stored)) return [] // The usual case, which spares loading the parser.
  const found = new Map(objectsOf(expected, stored).map((object) => [object.name, object]))
  const differences = Object.entries(expected).flatMap(([name, sql]) => {
    const label = `${/TABLE|INDEX|TRIGGER/.exec(sql)?.[0].toLowerCase()} ${quote(name)}`
    const object = found.get(name)
    found.delete(name)
    return object ? compare(label, sql, object.sql) : [`${label} is missing`]
  })
  return [...differences, ...[...found.values()].map(({type, name}) => `${type} ${quote(name)} is unexpected`)]
}

function compare(label: string, expectedSql: string, storedSql: string): string[] {
  const [expected, stored] = [parse(expectedSql), parse(storedSql)]
  if (stored && canonical(expected) === canonical(stored)) return []
  const details = expected?.create_definitions && stored?.create_definitions ? compareTables(expected, stored) : []
  if (details.length === 0) return [`${label} is defined as ${quote(storedSql)}`]
  return details.map((detail) => `in ${label}, ${detail}`)
}

function compareTables(expected: Statement, stored: Statement): string[] {
  const [wanted, found] = [parts(expected), parts(stored)]
  const details: string[] = []
  for (const [label, definition] of wanted) {
    const other = found.get(label)
    const [type, otherType] = [definition.definition?.dataType, other?.definition?.dataType]
    if (!other) details.push(`${label} is missing`)
    else if (type !== otherType) details.push(`${label} has type ${otherType ?? 'none'} instead of ${type}`)
    else if (canonical(definition) !== canonical(other)) details.push(`${label} has other constraints`)
  }
  for (const label of found.keys()) if (!wanted.has(label)) details.push(`${label} is unexpected`)
  if (canonical(expected.table_options) !== canonical(stored.table_options)) details.push('the table options differ')
  return details
}

function parts({create_definitions: definitions = []}: Statement): Map<string, Definition> {
  const label = ({column, constraint_type: constraint}: Definition): string =>
    column ? `column ${canonical(column.column)}` : `a ${constraint} constraint`
  return new Map(definitions.map((definition) => [label(definition), definition]))
}

function parse(sql: string): Statement | undefined {
  try {
    return [parser().astify(sql.replace(/["`](\w+)["`]/g, '$1'), {database: 'sqlite'})].flat()[0] as Statement
  } catch {
    return undefined // SQLite accepts more than the parser does. The caller then shows the text itself.
  }
}

function canonical(tree: unknown): string {
  return JSON.stringify(tree ?? null).toLowerCase()
}
