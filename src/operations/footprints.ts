// `--affected`: notes which sources have changed, and what each test uses.
import {footprintReader} from '../changes/reading'
import {SourceFiles} from '../changes/source-files'
import {groupBy, memoize} from '../collections'
import type {FootprintsLearnt} from '../log/events'
import {Namer} from '../log/names'
import {packNumbers, unpackNumbers} from '../log/number-sets'
import {dueChanges} from '../planning/affected'
import {type Layers, splitSource} from '../suite/sources'
import type {Footprint, Test} from '../views/rows'
import type {Transaction} from './store'

/** Before a plan. A footprint that was read from the files is read again when a change has reached it. */
export function noteChangedSources(transaction: Transaction, root: string, tests: readonly Test[]): void {
  const {views} = transaction
  const files = new SourceFiles(root)
  // A file's parts are looked at only if its bytes differ.
  const isTouched = (name: string): boolean => {
    const {file} = splitSource(name)
    return files.digest(file) !== views.sources.get(file)?.digest
  }
  noteDigests(transaction, files, [...views.sources.keys()].filter(isTouched))

  const due = new Map<Test, string[]>()
  for (const {source, waiting} of dueChanges(tests, views))
    for (const test of waiting) if (!due.get(test)?.push(source)) due.set(test, [source])
  const read = footprintReader(files)
  const stale = tests.filter((test) => {
    const kind = views.footprints.get(test.id)?.kind
    return kind === undefined || (kind === 'read' && due.has(test))
  })
  // What it no longer uses, such as a deleted file, stays until the test has run.
  const withDue = (test: Test): Layers => (due.has(test) ? [...read(test), due.get(test) ?? []] : read(test))
  learn(transaction, files, 'read', new Map(stale.map((test) => [test, withDue(test)])))
}

/** Appends the footprints that differ from the known ones, and the first digests of their sources. */
export function learn(
  transaction: Transaction,
  files: SourceFiles,
  kind: Footprint['kind'],
  footprints: ReadonlyMap<Test, Layers>,
): void {
  const {views} = transaction
  const names = [...views.sources.keys()]
  const isKnown = (test: Test, layers: Layers): boolean => {
    const known = views.footprints.get(test.id)
    const stored = known?.layers.map((layer) => new Set(unpackNumbers(layer).map((number) => names[number]))) ?? []
    const isSame = (layer: string[], index: number): boolean =>
      stored[index]?.size === layer.length && layer.every((name) => stored[index]?.has(name))
    return known?.kind === kind && stored.length === layers.length && layers.every(isSame)
  }
  const tidy = memoize(distinct)
  const news = [...footprints]
    .map(([test, layers]) => [test, tidy(layers)] as const)
    .filter(([test, layers]) => !isKnown(test, layers))
  if (news.length === 0) return

  const used = new Set<string>()
  for (const [, layers] of news) for (const layer of layers) for (const name of layer) used.add(name)
  const byFile = [...groupBy(used, (name) => splitSource(name).file)]
  const all = byFile.flatMap(([file, own]) => [file, ...own.filter((name) => name !== file)])
  const indexes = new Map(all.map((name, index) => [name, index]))
  const pack = memoize((layers: Layers) =>
    layers.map((layer) => packNumbers(layer.map((name) => indexes.get(name) ?? 0))),
  )
  const namer = new Namer()
  const body: FootprintsLearnt = {
    sources: byFile.map(([file, own]) => [file, ...own.flatMap((name) => splitSource(name).part ?? [])]),
    files: namer.files,
    tests: news.map(([test, layers]) => [...namer.name(test), kind, ...pack(layers)]),
  }
  transaction.append({type: 'footprints-learnt', body})
  noteDigests(
    transaction,
    files,
    all.filter((name) => views.sources.get(name)?.digest === undefined),
  )
}

/** Each source once, in its nearest layer. There is always a first layer. */
function distinct(layers: Layers): Layers {
  const seen = new Set<string>()
  const [first = [], ...others] = layers.map((layer) => layer.filter((name) => !seen.has(name) && seen.add(name)))
  return [first, ...others.filter((layer) => layer.length > 0)]
}

function noteDigests(transaction: Transaction, files: SourceFiles, names: readonly string[]): void {
  const differing = names.filter((name) => files.digest(name) !== transaction.views.sources.get(name)?.digest)
  if (differing.length === 0) return
  transaction.append({type: 'sources-changed', body: {digests: differing.map((name) => [name, files.digest(name)])}})
}
