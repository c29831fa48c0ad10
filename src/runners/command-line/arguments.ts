/** Tells a command's options, with their values, from its other arguments. */
export function splitArguments(args: readonly string[], takesValue: RegExp): {options: string[]; operands: string[]} {
  const options: string[] = []
  const operands: string[] = []
  let isValue = false
  for (const word of args) {
    ;(isValue || word.startsWith('-') ? options : operands).push(word)
    isValue = !isValue && takesValue.test(word)
  }
  return {options, operands}
}

/** The name of a program, wherever it lies: `jest` for `node_modules/.bin/jest.cmd`. */
export function programName(word: string): string {
  return word.replace(/^.*[\\/]/, '').replace(/\.(exe|cmd|bat|[cm]?js)$|@[\w.^~]+$/i, '')
}
