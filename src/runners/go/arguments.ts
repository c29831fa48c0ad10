const VALUE_FLAGS =
  /^(C|o|p|run|skip|list|count|cpu|parallel|timeout|shuffle|bench(time)?|fuzz(time|minimizetime)?|tags|exec|toolexec|vet|mod(file)?|overlay|pgo|pkgdir|buildmode|compiler|installsuffix|outputdir|trace|(ld|gc|asm|gccgo)flags|cover(mode|pkg)|\w+profile(rate|fraction)?)$/
const SWITCHES =
  /^([acnvx]|json|race|[am]san|cover|short|failfast|fullpath|benchmem|artifacts|work|trimpath|buildvcs|linkshared|modcacherw)$/

/** The flags that decide which files are compiled. `-C` must be the first flag of a command. */
const BUILD_FLAGS = ['C', 'tags', 'race', 'msan', 'asan', 'mod', 'modfile', 'overlay', 'compiler']

/** The arguments of `go test`, read as go reads them. */
export class GoArguments {
  readonly packages: string[] = []
  /** The words at the end that go hands to the tests unread, such as those from `-args` on. */
  readonly tail: string[]
  private readonly flags = new Map<string, string>()

  constructor(
    args: readonly string[],
    private readonly goflags = '',
  ) {
    const words = args.slice(args[0] === 'test' ? 1 : 0)
    let packagesEnded = false
    for (let word; (word = words[0]) !== undefined && !/^(--?args|--)$/.test(word);) {
      if (word.startsWith('-')) packagesEnded = !this.takeFlag(words) || this.packages.length > 0 || packagesEnded
      else if (packagesEnded) break
      else this.packages.push(...words.splice(0, 1))
    }
    this.tail = [...words]
    if (/^--?args$/.test(words.shift() ?? '')) {
      while (words.length > 0) {
        if (/^--?test\./.test(words[0] ?? '')) this.takeFlag(words)
        else words.shift()
      }
    }
  }

  /** From the command, else from GOFLAGS. */
  value(name: string): string | undefined {
    return this.flags.get(name) ?? (this.goflags ? new GoArguments(splitQuoted(this.goflags)).value(name) : undefined)
  }

  isOn(name: string): boolean {
    return /^(1|t|true|test2json)$/i.test(this.value(name) ?? '')
  }

  get buildFlags(): string[] {
    return BUILD_FLAGS.flatMap((name) => (this.flags.has(name) ? `-${name}=${this.flags.get(name)}` : []))
  }

  /** Takes a flag and its value off the words. Returns whether it is one of go's, and not one that the tests define. */
  private takeFlag(words: string[]): boolean {
    const [, name = '', attached] = /^--?(?:test\.)?([^=]*)(?:=(.*))?$/s.exec(words.shift() ?? '') ?? []
    const isKnown = VALUE_FLAGS.test(name) || SWITCHES.test(name)
    const takesNext = isKnown ? VALUE_FLAGS.test(name) : words[0]?.startsWith('-') === false
    this.flags.set(name, attached ?? (takesNext ? words.shift() : undefined) ?? 'true')
    return isKnown
  }
}

/** How go splits GOFLAGS and `-exec`: quotes hold a whole word together, and nothing is escaped. */
export function splitQuoted(text: string): string[] {
  return [...text.matchAll(/'([^']*)'|"([^"]*)"|\S+/g)].map(([word, single, double]) => single ?? double ?? word)
}

export function joinQuoted(words: readonly string[]): string {
  return words.map((word) => (word.includes('"') ? `'${word}'` : `"${word}"`)).join(' ')
}
