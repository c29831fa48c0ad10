import type {GoArguments} from './arguments'
import type {GoEvent} from './events'

const COVERAGE = /coverage: [\d.]+% of statements/

function indentOf(test = ''): string {
  return '    '.repeat(test.split('/').length - 1)
}

/** Prints from `go test -json` what the user's own command would have printed. */
export class GoOutput {
  /** For each package, what is shown only if it fails: the lines of each test that has not passed, and its own. */
  private readonly held = new Map<string, Map<string, string[]>>()
  /** Go sums a package up with the figure of its binary's first start. That of the last takes in all the others. */
  private readonly coverage = new Map<string, string>()
  private readonly style: 'json' | 'verbose' | 'quiet'
  /** Go holds back nothing of a package that was not named. */
  private readonly streams: boolean

  constructor(
    args: GoArguments,
    private readonly write: (text: string) => void,
  ) {
    this.style = args.isOn('json') ? 'json' : args.isOn('v') || args.value('bench') ? 'verbose' : 'quiet'
    this.streams = args.packages.length === 0
  }

  /** `event` is undefined for a line that is not JSON. */
  show(line: string, event: GoEvent | undefined): void {
    if (!event) return this.write(`${line}\n`)
    const {action, importPath, test} = event
    const mend = (text: string): string =>
      event.output?.startsWith('ok  \t')
        ? text.replace(COVERAGE, (first) => this.coverage.get(importPath) ?? first)
        : text
    const text = mend(event.output ?? '')
    const figure = text.startsWith('coverage: ') && COVERAGE.exec(text)?.[0]
    if (figure) this.coverage.set(importPath, figure)

    if (this.style === 'json') this.write(`${mend(line)}\n`)
    else if (action === 'build-output') process.stderr.write(text)
    else if (this.style === 'verbose') this.write(text.startsWith('--- ') ? indentOf(test) + text : text)
    else if (test === undefined) this.showOfPackage(importPath, text)
    else this.showOfTest(event, test, text)
  }

  /** Shows what is held of tests that never ended. */
  flush(): void {
    for (const importPath of this.held.keys()) this.release(importPath)
  }

  private showOfPackage(importPath: string, text: string): void {
    const isSummary = /^(ok {2}|FAIL|\? {3})?\t/.test(text) && text.includes(`\t${importPath}`)
    if (isSummary && text.startsWith('FAIL')) this.release(importPath)
    if (isSummary) this.held.delete(importPath)
    if (isSummary || this.streams) this.write(text)
    else if (text !== 'PASS\n') this.linesOf(importPath, '').push(text)
  }

  private showOfTest({action, importPath}: GoEvent, test: string, text: string): void {
    const lines = this.linesOf(importPath, test)
    const indent = indentOf(test)
    if (text.startsWith('--- FAIL')) lines.unshift(indent + text)
    else if (text && !text.startsWith('=== ')) lines.push(text.startsWith('    ') ? indent + text : text)
    if (action === 'pass' || action === 'skip') this.held.get(importPath)?.delete(test)
    else if (action === 'fail' && !indent) this.release(importPath, (name) => `${name}/`.startsWith(`${test}/`))
  }

  private linesOf(importPath: string, test: string): string[] {
    const tests = this.held.get(importPath) ?? new Map<string, string[]>()
    const lines = tests.get(test) ?? []
    this.held.set(importPath, tests.set(test, lines))
    return lines
  }

  private release(importPath: string, isWanted: (test: string) => boolean = () => true): void {
    const tests = this.held.get(importPath)
    for (const [test, lines] of tests ?? []) {
      if (!isWanted(test)) continue
      this.write(lines.join(''))
      tests?.delete(test)
    }
  }
}
