// Blocks as GitHub-flavoured Markdown, for a CI job's summary.
import {printable} from '../../text'
import {type Block, type Cell, textOf} from '../text/blocks'

const ENTITIES: Record<string, string> = {'<': '&lt;', '>': '&gt;', '&': '&amp;'}

/** An underscore inside a word means nothing, and is left for the sake of those who read the source. */
function escape(text: string): string {
  return printable(text).replace(
    /[<>&\\`*[\]|~$#@]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)/gi,
    (char) => ENTITIES[char] ?? `\\${char}`,
  )
}

function row(cells: readonly Cell[]): string {
  const shown = cells.map((cell) =>
    typeof cell === 'object' && cell.style === 'bad' ? `**${escape(cell.text.trim())}**` : escape(textOf(cell)),
  )
  return `| ${shown.join(' | ')} |`
}

function render(block: Block): string {
  switch (block.kind) {
    case 'title':
      return `### ${escape(block.text)}`
    case 'note':
      return escape(block.text)
    case 'facts':
      return ['| | |', '| --- | --- |', ...block.rows.map(row)].join('\n')
    case 'table': {
      const rule = `| ${block.columns.map(({kind}) => (kind === 'number' ? '---:' : '---')).join(' | ')} |`
      return [row(block.columns.map(({name}) => name)), rule, ...block.rows.map(row)].join('\n')
    }
  }
}

export function renderMarkdown(blocks: readonly Block[]): string {
  return `${blocks.map(render).join('\n\n')}\n`
}
