// The last resort: `test_cart.py`, `cart_spec.rb` and `shop.CartTest` are taken to use the files called `cart`.
import {groupBy} from '../collections'
import type {TestRef} from '../suite/model'
import type {Layers} from '../suite/sources'
import type {SourceFiles} from './source-files'

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '')

export function nameReader(files: SourceFiles): (test: TestRef) => Layers {
  const byName = groupBy(files.all(), (file) => plain(file.replace(/^.*\/|\..*$/g, '')))
  const known = new Set(files.all())
  return ({id, file}) => {
    const own = file !== null && known.has(file) ? file : undefined
    const name = own?.replace(/^.*\/|\..*$/g, '') ?? (file ?? id).replace(/(::|#).*/s, '').replace(/^.*[./\\]/, '')
    const subject = name.replace(/^(test[-_]|Test(?=[A-Z]))|([-_](test|spec)s?|Tests?|TestCase|Spec|IT)$/g, '')
    return [own ? [own] : (byName.get(plain(name)) ?? []), byName.get(plain(subject)) ?? []]
  }
}
