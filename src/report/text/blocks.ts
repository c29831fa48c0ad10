// A report before it is given a form. Text in it is raw: each renderer makes it safe for its medium.
import type {Style} from './style'

export type Cell = string | {text: string; style: Style}

export interface Column {
  name: string
  /** `number` is aligned right. `long` gives way when the terminal is narrow. */
  kind?: 'number' | 'long'
}

export type Block =
  | {kind: 'title'; text: string}
  | {kind: 'note'; text: string}
  | {kind: 'facts'; rows: [label: string, value: Cell][]}
  | {kind: 'table'; columns: Column[]; rows: Cell[][]}

export function textOf(cell: Cell): string {
  return typeof cell === 'string' ? cell : cell.text
}

export function table(columns: Column[], rows: Cell[][], ifEmpty: string): Block {
  return rows.length > 0 ? {kind: 'table', columns, rows} : {kind: 'note', text: ifEmpty}
}
