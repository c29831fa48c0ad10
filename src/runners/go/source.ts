// What go does not tell of a test: its file, and whether it runs beside others.
import {readFileSync} from 'node:fs'

export interface GoFunction {
  file: string
  isParallel: boolean
}

/** The top-level functions of a package's test files. */
export function readFunctions(files: readonly string[]): Map<string, GoFunction> {
  const openings = new Map<string, {file: string; code: string}>()
  for (const file of files) {
    const source = readFileSync(file, 'utf8').replace(
      /\/\/.*|\/\*[^]*?\*\/|`[^`]*`|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])+'/g,
      '',
    )
    // What comes before the first closure is the function's own, and not a subtest's.
    for (const piece of source.split(/\bfunc\b/)) {
      const name = /^\s+([\p{L}\p{N}_]+)\s*\(/u.exec(piece)?.[1]
      if (name) openings.set(name, {file, code: piece})
    }
  }
  const saysParallel = (name = ''): boolean => openings.get(name)?.code.includes('.Parallel()') ?? false
  return new Map(
    [...openings].map(([name, {file, code}]) => {
      const helpers = [...code.matchAll(/(?<![.\w])(\w+)\(/g)].map(([, helper]) => helper)
      return [name, {file, isParallel: [name, ...helpers].some(saysParallel)}]
    }),
  )
}
