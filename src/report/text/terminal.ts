// Blocks for a terminal or a pipe.
import {once, sum} from '../../collections'
import {printable} from '../../text'
import {type Block, type Cell, type Column, textOf} from './blocks'
import {styled} from './style'

export interface Screen {
  /** Infinite for a pipe, where nothing is cut. */
  width: number
  colour: boolean
}

const GAP = '  '
const NARROWEST = 16

const stringWidth = once(() => require('string-width') as (text: string) => number)

function widthOf(text: string): number {
  return /^[ -~█░…×]*$/.test(text) ? text.length : stringWidth()(text)
}

export function renderPlain(blocks: readonly Block[], screen: Screen): string {
  return `${blocks.map((block) => lines(block, screen).join('\n')).join('\n\n')}\n`
}

function lines(block: Block, {width, colour}: Screen): string[] {
  switch (block.kind) {
    case 'title':
      return wrap(printable(block.text), width).map((line) => styled(line, 'bold', colour))
    case 'note':
      return wrap(printable(block.text), width)
    case 'facts': {
      const indent = Math.max(...block.rows.map(([label]) => label.length)) + GAP.length
      return block.rows.flatMap(([label, value]) =>
        wrap(printable(textOf(value)), Math.max(width - indent, 8)).map(
          (line, index) => (index === 0 ? label : '').padEnd(indent) + paint(line, value, colour),
        ),
      )
    }
    case 'table':
      return tableLines(block.columns, block.rows, {width, colour})
  }
}

function tableLines(columns: readonly Column[], rows: readonly Cell[][], {width, colour}: Screen): string[] {
  const cells = [columns.map(({name}): Cell => ({text: name, style: 'dim'})), ...rows]
  const texts = cells.map((row) => row.map((cell) => printable(textOf(cell))))
  const natural = columns.map((_, index) =>
    texts.reduce((widest, row) => Math.max(widest, widthOf(row[index] ?? '')), 0),
  )
  const widths = fit(columns, natural, width)
  return texts.map((row, line) =>
    [...widths]
      .map(([index, room], place) => {
        const text = shorten(row[index] ?? '', room)
        const padding = ' '.repeat(room - widthOf(text))
        const painted = paint(text, cells[line]?.[index], colour)
        if (columns[index]?.kind === 'number') return padding + painted
        return place === widths.size - 1 ? painted : painted + padding
      })
      .join(GAP)
      .trimEnd(),
  )
}

/** The width of each column that is shown. Other columns are dropped, from the right, before a long one is unreadable. */
function fit(columns: readonly Column[], natural: readonly number[], width: number): Map<number, number> {
  const widths = new Map(natural.entries())
  const long = columns.findIndex(({kind}) => kind === 'long')
  const excess = (): number => sum(widths.values(), (room) => room + GAP.length) - GAP.length - width
  const spare = Math.max(0, (natural[long] ?? 0) - Math.max(NARROWEST, Math.floor(width * 0.4)))
  for (let index = columns.length - 1; index >= 0 && excess() > spare; index--) if (index !== long) widths.delete(index)
  if (long >= 0 && excess() > 0) widths.set(long, Math.max(1, (natural[long] ?? 0) - excess()))
  return widths
}

function paint(text: string, cell: Cell | undefined, colour: boolean): string {
  return typeof cell === 'object' ? styled(text, cell.style, colour) : text
}

/** Cuts from the middle, as both ends of an id tell more. */
function shorten(text: string, width: number): string {
  if (widthOf(text) <= width) return text
  const head = take([...text], Math.floor((width - 1) / 3)).join('')
  return `${head}…${take([...text].reverse(), width - 1 - widthOf(head))
    .reverse()
    .join('')}`
}

/** As many of the first characters as fit. */
function take(characters: string[], width: number): string[] {
  let used = 0
  const end = characters.findIndex((character) => (used += widthOf(character)) > width)
  return end < 0 ? characters : characters.slice(0, end)
}

function wrap(text: string, width: number): string[] {
  const wrapped: string[] = []
  let rest = text
  while (widthOf(rest) > width) {
    const most = take([...rest], width).join('') || rest.slice(0, 2)
    const space = rest.lastIndexOf(' ', most.length)
    wrapped.push(space > 0 ? rest.slice(0, space) : most)
    rest = rest.slice(space > 0 ? space + 1 : most.length)
  }
  return [...wrapped, rest]
}
