// From what the pytest plugin has seen to footprints. It sees calls; what a test takes from an import is read here.
import {flatten, memoize} from '../../collections'
import {type Layers, MODULE, sourceName} from '../../suite/sources'
import type {SourceFiles} from '../source-files'
import type {Import} from './outline'

/** All paths are absolute. */
export interface Trace {
  /** A function by its first line, a module's code by line 0, and a data file by no line. */
  used: [file: string, line: number | null][]
  /** The project's modules by name. */
  modules: Record<string, string>
  /** For a module's file, the data files that were opened as it was imported. */
  openedAtImport: Record<string, string[]>
}

export class TraceReader {
  private readonly fileOf: Map<string, string>
  private readonly moduleOf: Map<string, string>
  private readonly opened: Map<string, string[]>
  /** The cases of one test mostly use the same. */
  private readonly footprints = new Map<string, Layers>()

  constructor(
    private readonly trace: Trace,
    private readonly files: SourceFiles,
  ) {
    this.fileOf = new Map(Object.entries(trace.modules).map(([name, file]) => [name, files.locate(file)]))
    this.moduleOf = new Map([...this.fileOf].map(([name, file]) => [file, name]))
    this.opened = new Map(
      Object.entries(trace.openedAtImport).map(([file, data]) => [files.locate(file), data.map(files.locate)]),
    )
  }

  /** `used` are indexes into the trace's. First what the test ran or opened, then what that takes from other modules. */
  footprint(used: readonly number[]): Layers {
    const key = used.join()
    const layers = this.footprints.get(key) ?? this.layersOf(used)
    this.footprints.set(key, layers)
    return layers
  }

  private layersOf(used: readonly number[]): Layers {
    const entries = used.map(this.entry)
    const files = new Set(entries.flatMap(({module}) => module ?? []))
    const direct = [...entries.map(({source}) => source), ...[...files].map(this.moduleSource)]
    return [direct, flatten([...files].map(this.reachedFrom))]
  }

  private readonly entry = memoize((index: number): {source: string; module?: string} => {
    const [given = '', line = null] = this.trace.used[index] ?? []
    const file = this.files.locate(given)
    const outline = line === null ? undefined : this.files.outline(file)
    if (!outline || line === null) return {source: file}
    const span = outline.spans.find(({firstLine, lastLine}) => firstLine <= line && line <= lastLine)
    return {source: sourceName(file, span?.name ?? MODULE), module: file}
  })

  private readonly moduleSource = (file: string): string => sourceName(file, this.files.outline(file) && MODULE)

  /** Any function of a file may read any name that the file imports. */
  private readonly reachedFrom = memoize((file: string): string[] => {
    const found = new Set<string>()
    this.addModule(file, found)
    for (const entry of this.files.outline(file)?.imports ?? []) this.addImport(file, entry, found, false)
    return [...found]
  })

  /** A module's code, and what that has run or read as it was imported. */
  private addModule(file: string, found: Set<string>): void {
    if (found.has(this.moduleSource(file))) return
    found.add(this.moduleSource(file))
    for (const data of this.opened.get(file) ?? []) found.add(data)
    this.addMentioned(file, MODULE, found)
  }

  private addMentioned(file: string, part: string, found: Set<string>): void {
    const {mentions, imports = []} = this.files.outline(file) ?? {}
    const names = mentions?.get(part) ?? new Set()
    for (const name of names) this.addFunction(file, name, found)
    for (const entry of imports) {
      if (!names.has(entry.as)) continue
      const target = this.addImport(file, entry, found, true)
      // As in `helpers.compute()`.
      for (const name of target ? names : []) this.addFunction(target ?? '', name, found)
    }
  }

  private addFunction(file: string, name: string, found: Set<string>): void {
    if (!this.files.outline(file)?.digests.has(name) || found.has(sourceName(file, name))) return
    found.add(sourceName(file, name))
    this.addMentioned(file, name, found)
  }

  /** Follows a name through the modules that pass it on. Returns the module's file, if the name is a module. */
  private addImport(
    file: string,
    {module, name}: Import,
    found: Set<string>,
    isRun: boolean,
    depth = 0,
  ): string | undefined {
    const absolute = this.absolute(file, module)
    const whole = this.fileOf.get(name === undefined ? absolute : `${absolute}.${name}`)
    const target = whole ?? this.fileOf.get(absolute)
    if (target === undefined) return undefined
    this.addModule(target, found)
    if (whole !== undefined || name === undefined) return whole
    if (isRun) this.addFunction(target, name, found)
    const passedOn = this.files.outline(target)?.imports.filter(({as}) => as === name || as === '*') ?? []
    for (const next of depth < 5 ? passedOn : [])
      this.addImport(target, {...next, name: next.as === '*' ? name : next.name}, found, isRun, depth + 1)
    return undefined
  }

  private absolute(file: string, module: string): string {
    const dots = /^\.*/.exec(module)?.[0].length ?? 0
    if (dots === 0) return module
    const own = (this.moduleOf.get(file) ?? '').split('.')
    const base = own.slice(0, own.length - dots + Number(file.endsWith('__init__.py')))
    return [...base, module.slice(dots)].filter(Boolean).join('.')
  }
}
