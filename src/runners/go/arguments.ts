import {splitArguments} from '../command-line/arguments'

const VALUE_FLAGS =
  /^--?(C|o|p|run|skip|list|count|cpu|parallel|timeout|shuffle|bench(time)?|fuzz(time|minimizetime)?|tags|exec|toolexec|vet|mod(file)?|overlay|pgo|pkgdir|buildmode|compiler|installsuffix|outputdir|trace|(ld|gc|asm|gccgo)flags|cover(mode|pkg)|\w+profile(rate|fraction)?)$/

/** The arguments of `go test`, taken apart. */
export class GoArguments {
  readonly packages: string[]
  /** `-args` and what follows it, which must stay last. */
  readonly tail: string[]
  private readonly flags: string[][] = []

  constructor(args: readonly string[]) {
    const end = args.findIndex((word) => /^--?args$/.test(word))
    const {options, operands} = splitArguments(
      args.slice(args[0] === 'test' ? 1 : 0, end < 0 ? undefined : end),
      VALUE_FLAGS,
    )
    this.packages = operands
    this.tail = end < 0 ? [] : args.slice(end)
    while (options.length > 0) this.flags.push(options.splice(0, VALUE_FLAGS.test(options[0] ?? '') ? 2 : 1))
  }

  /** `true` for a switch. */
  value(name: string): string | undefined {
    const [word, value] = this.flags.findLast((flag) => nameOf(flag) === name) ?? []
    return value ?? (word && (/=(.*)/s.exec(word)?.[1] ?? 'true'))
  }

  flagsWhere(keep: (name: string) => boolean): string[] {
    return this.flags.filter((flag) => keep(nameOf(flag))).flat()
  }
}

function nameOf([word = '']: string[]): string {
  return word.replace(/^--?(test\.)?|=.*/gs, '')
}
