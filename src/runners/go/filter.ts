// The user's `-run` and `-skip`, and the `-run` that narrows them to the tests whose turn it is.
import {groupBy} from '../../collections'
import {InputError} from '../../errors'
import {quote} from '../../text'

/** Windows takes 32,767 characters in a command, and Linux 128 KiB in an argument. */
const LONGEST_PATTERN_BYTES = process.platform === 'win32' ? 24_000 : 120_000

/** One side of a `|`: a pattern for top-level tests, and what follows it for their subtests. */
interface Alternative {
  top: RegExp
  subtests: string
}

export class Filter {
  private readonly run: Alternative[]
  private readonly skip: Alternative[]

  constructor(run = '', skip = '') {
    this.run = alternatives(run)
    this.skip = skip ? alternatives(skip) : []
  }

  admits(name: string): boolean {
    const matches = ({top}: Alternative): boolean => top.test(name)
    return this.run.some(matches) && this.skip.find(matches)?.subtests !== ''
  }

  /** A `-run` for exactly these of a package's tests, or undefined if it would not fit in an argument. */
  narrowTo(wanted: readonly string[], all: readonly string[]): string | undefined {
    const pattern = this.run
      .flatMap(({top, subtests}) => {
        const names = new Set(wanted.filter((name) => top.test(name)))
        return names.size > 0 ? `^${tellApart(names, all, 0)}${subtests}` : []
      })
      .join('|')
    return Buffer.byteLength(pattern) <= LONGEST_PATTERN_BYTES ? pattern : undefined
  }
}

/** Spells out only as much of each name as tells it from the unwanted ones. All of `names` agree up to `at`. */
function tellApart(wanted: ReadonlySet<string>, names: readonly string[], at: number): string {
  if (names.every((name) => wanted.has(name))) return ''
  const branches = [...groupBy(names, (name) => name.codePointAt(at))]
    .filter(([, group]) => group.some((name) => wanted.has(name)))
    .map(([code, group]) => {
      if (code === undefined) return '$'
      const letter = String.fromCodePoint(code)
      return letter + tellApart(wanted, group, at + letter.length)
    })
  return branches.length > 1 ? `(${branches.join('|')})` : branches.join('')
}

/** Go cuts a pattern at each `|` and `/` that no bracket encloses. */
function alternatives(pattern: string): Alternative[] {
  const found = [['']]
  let depth = 0
  for (const [token] of pattern.matchAll(/\\.|\[(?:\\.|[^\]])*\]|./gs)) {
    depth += Number(token === '(') - Number(token === ')')
    const levels = found.at(-1) ?? []
    if (depth === 0 && token === '|') found.push([''])
    else if (depth === 0 && token === '/') levels.push(token)
    else levels.push(`${levels.pop()}${token}`)
  }
  return found.map(([top = '', ...subtests]) => ({top: toRegExp(top), subtests: subtests.join('')}))
}

function toRegExp(pattern: string): RegExp {
  const spellings: Record<string, string> = {'\\A': '^', '\\z': '$', '(?P<': '(?<'}
  const source = pattern
    .replace(/^(\^?)\(\?i\)/, '$1')
    .replace(/\\Q(.*?)(?:\\E|$)|\\.|\(\?P</gs, (token, literal?: string) => {
      return literal?.replace(/[^\w]/g, '\\$&') ?? spellings[token] ?? token
    })
  try {
    // JavaScript would take these, and mean something else by them.
    if (!/\[:\^?\w+:\]|\\[pP]|\\x\{/.test(source)) return new RegExp(source, /^\^?\(\?i\)/.test(pattern) ? 'i' : '')
  } catch {
    // Refused below.
  }
  throw new InputError(
    `samples cannot tell which tests the pattern ${quote(pattern)} of -run or -skip matches.`,
    'Check its brackets, and write it without named classes, and with no flag but a leading (?i).',
  )
}
