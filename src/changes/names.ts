// `test_cart.py`, `cart_spec.rb` and `shop.CartTest` are taken to use the files called `cart`.
import {groupBy} from '../collections'
import type {TestRef} from '../suite/model'
import type {Layers} from '../suite/sources'
import type {SourceFiles} from './source-files'

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '')
const stem = (file: string): string => file.replace(/^.*\/|\..*$/g, '')
const subjectOf = (name: string): string =>
  plain(name.replace(/^(test[-_]|Test(?=[A-Z]))|([-_](test|spec)s?|Tests?|TestCase|Spec|IT)$/g, ''))

/** The last resort. */
export function nameReader(files: SourceFiles): (test: TestRef) => Layers {
  const byName = groupBy(files.all(), (file) => plain(stem(file)))
  const known = new Set(files.all())
  return ({id, file}) => {
    const own = file !== null && known.has(file) ? file : undefined
    const name = own ? stem(own) : (file ?? id).replace(/(::|#).*/s, '').replace(/^.*[./\\]/, '')
    return [own ? [own] : (byName.get(plain(name)) ?? []), byName.get(subjectOf(name)) ?? []]
  }
}

/** Behind an index file, all tests are equally far from a module. The one that is named for it counts as importing it. */
export function namesakesNearest(testFile: string, [own = [], direct = [], ...further]: Layers): Layers {
  const subject = subjectOf(stem(testFile))
  const isNamesake = (file: string): boolean => plain(stem(file)) === subject
  return [
    own,
    [...direct, ...further.flat().filter(isNamesake)],
    ...further.map((layer) => layer.filter((file) => !isNamesake(file))),
  ]
}
