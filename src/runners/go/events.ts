import {numberField, textField} from '../../formats/fields'

/** A line of `go test -json`. */
export interface GoEvent {
  action: string
  importPath: string
  test?: string
  output?: string
  time: number
  elapsedMs: number
}

/** Undefined for plain text, which go and what starts it mix in. */
export function parseEvent(line: string): GoEvent | undefined {
  let value: unknown
  try {
    value = line.startsWith('{') ? JSON.parse(line) : undefined
  } catch {
    return undefined
  }
  const [action, importPath = '', test, time = ''] = ['Action', 'Package', 'Test', 'Time'].map((key) =>
    textField(value, key),
  )
  if (action === undefined) return undefined
  const {Output: output} = value as {Output?: string}
  return {
    action,
    importPath,
    test,
    output,
    time: Date.parse(time),
    elapsedMs: 1000 * (numberField(value, 'Elapsed') ?? 0),
  }
}
