// What a Python file consists of: its functions and the code around them, each with a digest that layout does not move.
import {createHash} from 'node:crypto'
import type {SyntaxNode} from '@lezer/common'
import {MODULE} from '../../suite/sources'

/** Brackets and commas show in the shape of the tree, where they mean something. */
const LAYOUT = new Set(['Comment', '(', ')', ',', ';'])

export interface Import {
  /** As written, with its leading dots. */
  module: string
  /** What is taken from it, if not the whole module. */
  name?: string
  /** The name that it has in the file. */
  as: string
}

export interface Outline {
  /** By qualified name. A function holds those that are nested in it. */
  digests: Map<string, string>
  spans: {name: string; firstLine: number; lastLine: number}[]
  imports: Import[]
  /** The names that each part mentions. */
  mentions: Map<string, Set<string>>
}

/** Undefined if the text cannot be parsed. */
export function outline(text: string): Outline | undefined {
  const {parser} = require('@lezer/python') as typeof import('@lezer/python')
  const reader = new Reader(text)
  reader.visit(parser.parse(`${text}\n`).topNode, MODULE, '')
  if (reader.hasError) return undefined
  const digest = (words: string[]): string =>
    createHash('sha256').update(words.join('\0')).digest('base64url').slice(0, 8)
  return {...reader.found, digests: new Map([...reader.words].map(([part, words]) => [part, digest(words)]))}
}

class Reader {
  hasError = false
  readonly words = new Map<string, string[]>([[MODULE, []]])
  readonly found: Omit<Outline, 'digests'> = {spans: [], imports: [], mentions: new Map([[MODULE, new Set()]])}
  private readonly counted = {offset: 0, line: 1}

  constructor(private readonly text: string) {}

  /** `prefix` names the classes around the node. */
  visit(node: SyntaxNode, part: string, prefix: string): void {
    this.hasError ||= node.type.isError
    if (LAYOUT.has(node.name)) return
    const words = this.words.get(part) ?? []
    if (part === MODULE && node.name === 'FunctionDefinition') return this.visitFunction(node, prefix)
    if (node.name === 'ImportStatement') this.found.imports.push(...readImports(this.textOf(node)))
    if (/^(Continued)?String$/.test(node.name) && !node.getChild('FormatString'))
      return void words.push(this.stringOf(node))
    if (node.name === 'FormatString') words.push(this.textOf(node).replace(/\{[^]*?\}|['"]/g, ''))
    if (!node.firstChild) {
      if (/^(Variable|Property)Name$/.test(node.name) && node.parent?.name !== 'ImportStatement')
        this.found.mentions.get(part)?.add(this.textOf(node))
      if (node.name !== 'FormatString')
        words.push(node.name === 'Number' ? this.textOf(node).toLowerCase() : this.textOf(node))
      return
    }
    const inner = node.name === 'ClassDefinition' ? `${prefix}${this.nameOf(node)}.` : prefix
    const isLayout = node.name === 'ParenthesizedExpression' || (node.name === 'TupleExpression' && isBareTuple(node))
    if (!isLayout) words.push(node.name)
    for (let child: SyntaxNode | null = node.firstChild; child; child = child.nextSibling)
      this.visit(child, part, inner)
    if (!isLayout) words.push('')
  }

  /** That it exists, and its decorators, belong to the code around it. */
  private visitFunction(node: SyntaxNode, prefix: string): void {
    const name = prefix + this.nameOf(node)
    this.words.get(MODULE)?.push(name)
    if (!this.words.has(name)) this.words.set(name, [])
    if (!this.found.mentions.has(name)) this.found.mentions.set(name, new Set())
    const start = node.parent?.name === 'DecoratedStatement' ? node.parent.from : node.from
    const end = node.from + this.textOf(node).trimEnd().length
    this.found.spans.push({name, firstLine: this.lineAt(start), lastLine: this.lineAt(end)})
    this.visit(node, name, prefix)
  }

  /** Without its quotes, joined if it is in pieces, and if it is a docstring, without its indents. */
  private stringOf(node: SyntaxNode): string {
    const pieces = node.name === 'String' ? [node] : node.getChildren('String')
    const content = (piece: SyntaxNode): string =>
      this.textOf(piece).replace(
        /^(\w*)('''|"""|'|")([^]*)\2$/,
        (_, kind: string, __, body: string) => kind.toLowerCase().replace('u', '') + body.replace(/\\(['"])/g, '$1'),
      )
    const text = pieces.map(content).join('')
    return `"${node.parent?.name === 'ExpressionStatement' ? text.trim().replace(/\s+/g, ' ') : text}`
  }

  /** Offsets are asked for in rising order. */
  private lineAt(offset: number): number {
    for (; this.counted.offset < offset; this.counted.offset++)
      if (this.text[this.counted.offset] === '\n') this.counted.line++
    return this.counted.line
  }

  private nameOf(definition: SyntaxNode): string {
    return this.textOf(definition.getChild('VariableName') ?? definition)
  }

  private textOf({from, to}: SyntaxNode): string {
    return this.text.slice(from, to)
  }
}

/** `return (a, b)` is `return a, b`. */
function isBareTuple(tuple: SyntaxNode): boolean {
  const commas = tuple.getChildren(',').length - Number(tuple.lastChild?.prevSibling?.name === ',')
  return commas > 0 && /Statement$/.test(tuple.parent?.name ?? '')
}

function readImports(statement: string): Import[] {
  const bare = statement.replace(/#.*|[()\\]/g, ' ')
  const [, from, list = ''] = /^(?:from\s*(\S+)\s+)?import\s([^]*)/.exec(bare) ?? []
  return list.split(',').flatMap((entry) => {
    const [name, , alias] = entry.trim().split(/\s+/)
    if (!name) return []
    return from === undefined
      ? {module: name, as: alias ?? name.split('.')[0] ?? name}
      : {module: from, name, as: alias ?? name}
  })
}
