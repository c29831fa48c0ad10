// JSON as it comes out of build tools, with errors that say where.
import {InputError} from '../errors'
import type {Sink} from './format'
import {checkDepth} from './limits'
import type {Source} from './source'

/** A line that opens an object or an array of things, unlike `[INFO]` or `[1/4]` in a banner. */
export const JSON_START = /^[ \t]*(?:\{\s*(?:["}]|$(?![^]))|\[\s*(?:["{[\]]|$(?![^])))/m

class JsonSyntaxError extends InputError {}

export interface Document {
  value: unknown
  start: number
  end: number
}

/** `firstLine` is the number that the text's first line has in its file. */
export function parseJson(text: string, name: string, firstLine = 1): unknown {
  const start = text.search(/\S/)
  if (/[[{]/.test(text[start] ?? '')) endOfValue(text, start, name)
  return parse(text, name, () => firstLine)
}

/** For a file that people edit. Comments and trailing commas are blanked out, so that errors keep their places. */
export function parseLooseJson(text: string, name: string): unknown {
  const blank = (part: string): string => (part.startsWith('"') ? part : part.replace(/[^\n]/g, ' '))
  const bare = text.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g, blank)
  return parseJson(bare.replace(/"(?:[^"\\\n]|\\.)*"|(?<![[{,]\s*),(?=\s*[\]}])/g, blank), name)
}

function parse(text: string, name: string, firstLine: () => number): unknown {
  try {
    return JSON.parse(text)
  } catch {
    const {offset, problem} = findError(text)
    const line = firstLine() + lineOf(text, offset) - 1
    const column = offset - text.slice(0, offset).lastIndexOf('\n')
    const cutOff = offset >= text.trimEnd().length
    throw new JsonSyntaxError(
      `${name} is not valid JSON: ${cutOff ? 'it is cut off' : problem} at line ${line}, column ${column}.`,
      cutOff ? 'Check that the program that wrote it ran to its end.' : 'Correct it there.',
    )
  }
}

/** The engine's own message gives no position for the commonest errors. */
function findError(text: string): {offset: number; problem: string} {
  const {visit, printParseErrorCode} = require('jsonc-parser') as typeof import('jsonc-parser')
  const first = {offset: 0, problem: 'it has a character that JSON does not allow'}
  const found = new Error('The first error was found.')
  const onError = (code: number, offset: number, length: number): never => {
    const name = printParseErrorCode(code)
    first.offset = name === 'UnexpectedEndOfString' ? offset + length : offset
    first.problem = name.replace(/\B[A-Z]/g, ' $&').toLowerCase()
    throw found
  }
  try {
    visit(text, {onError}, {disallowComments: true})
  } catch (error) {
    if (error !== found) throw error
  }
  return first
}

function lineOf(text: string, offset: number): number {
  let line = 1
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++
  return line
}

/** The line of the document that begins at `start`, or of the entry at `path` in it. Slow: for messages only. */
export function lineAt(text: string, start: number, end = start, path: (string | number)[] = []): number {
  const {findNodeAtLocation, parseTree} = require('jsonc-parser') as typeof import('jsonc-parser')
  const tree = parseTree(text.slice(start, end))
  return lineOf(text, start + ((tree && findNodeAtLocation(tree, path)?.offset) ?? 0))
}

/** The documents in a text, passing over lines around them, such as npm's banner. */
export function* jsonDocuments(text: string, name: string): Generator<Document> {
  for (let end = 0; ;) {
    const found = text.slice(end).search(JSON_START)
    if (found < 0) return
    const start = end + found
    end = endOfValue(text, start, name)
    // A comma after a value means that it lay inside a document whose beginning or brackets are lost.
    if (/^\s*[,\]}]/.test(text.slice(end, end + 100))) parse(text.slice(start), name, () => lineOf(text, start))
    yield {value: parse(text.slice(start, end), name, () => lineOf(text, start)), start, end}
  }
}

/** The first JSON in a text, if it is an object that fills one line. */
export function firstJsonLine(head: string): unknown {
  const line = /^[ \t]*\{.*\}(?=[ \t]*$)/m.exec(head)
  if (!line || line.index !== head.search(JSON_START)) return undefined
  try {
    return JSON.parse(line[0])
  } catch {
    return undefined // Reading it as a document will say what is wrong.
  }
}

/** For a log of JSON objects that other output is mixed into. A line that is cut off or garbled makes it incomplete. */
export function eachLoggedObject(
  source: Source,
  sink: Sink<never>,
  visit: (object: unknown) => void,
  other?: (text: string) => void,
): Promise<void> {
  return source.eachLine(({text, number}) => {
    const start = text.indexOf('{"')
    if (start < 0 && !/^\s*\{/.test(text)) return other?.(text)
    let object: unknown
    try {
      object = parseJson(text.slice(Math.max(0, start)), source.name, number)
    } catch (error) {
      if (!(error instanceof JsonSyntaxError)) throw error
      return sink.incomplete(`line ${number} is not valid JSON`)
    }
    visit(object)
  })
}

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}')

/** Where the brackets that open at `start` are closed, or the end of the text. Enforces the limit on nesting. */
function endOfValue(text: string, start: number, name: string): number {
  let depth = 0
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === QUOTE) at = endOfString(text, at)
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) checkDepth(++depth, name)
    else if ((code === CLOSE_ARRAY || code === CLOSE_OBJECT) && --depth === 0) return at + 1
  }
  return text.length
}

function endOfString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let escapes = 0
    while (text.charCodeAt(at - escapes - 1) === BACKSLASH) escapes++
    if (escapes % 2 === 0) return at
  }
  return text.length
}
