// The projection of `sources-changed` and `footprints-learnt`.
import type {FootprintsLearnt, SourcesChanged} from '../log/events'
import {readName} from '../log/names'
import {packNumbers, unpackNumbers} from '../log/number-sets'
import {sourceName} from '../suite/sources'
import type {Source} from './rows'
import type {Views} from './views'

/** A source's first digest is no change. */
export function changeSources(views: Views, {digests}: SourcesChanged): void {
  for (const [name, digest] of digests) {
    const source = sourceNamed(views, name)
    if (source.digest === digest) continue
    putSource(views, {...source, digest, changedAt: source.digest === undefined ? 0 : views.counters.tickets})
  }
}

export function learnFootprints(views: Views, {sources, files, tests}: FootprintsLearnt): void {
  const numbers = sources.flatMap(([file, ...parts]) =>
    [undefined, ...parts].map((part) => sourceNamed(views, sourceName(file, part)).number),
  )
  for (const row of tests) {
    const {id} = readName(files, row)
    if (!views.tests.has(id)) continue
    const [, , kind, ...layers] = row
    const renumbered = layers.map((layer) => packNumbers(unpackNumbers(layer).map((index) => numbers[index] ?? 0)))
    views.footprints.set(id, {kind, layers: renumbered})
    views.unsaved.footprints.add(id)
  }
}

function sourceNamed(views: Views, name: string): Source {
  return views.sources.get(name) ?? putSource(views, {number: views.sources.size, name, changedAt: 0})
}

function putSource(views: Views, source: Source): Source {
  views.sources.set(source.name, source)
  views.unsaved.sources.add(source.name)
  return source
}
