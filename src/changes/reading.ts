// The footprints that can be read from the files, with no test run.
import {memoize, once} from '../collections'
import type {TestRef} from '../suite/model'
import type {Layers} from '../suite/sources'
import {goReader} from './go'
import {JAVASCRIPT, javascriptReader} from './javascript'
import {nameReader, namesakesNearest} from './names'
import type {SourceFiles} from './source-files'

export function footprintReader(files: SourceFiles): (test: TestRef) => Layers {
  const [javascript, go, byName] = [
    once(() => javascriptReader(files)),
    once(() => goReader(files)),
    once(() => nameReader(files)),
  ]
  const byFile = memoize((file: string): Layers => {
    if (JAVASCRIPT.test(file)) return namesakesNearest(file, javascript()(file))
    return file.endsWith('_test.go') ? go()(file) : byName()({id: file, file})
  })
  return (test) => (test.file === null ? byName()(test) : byFile(test.file))
}
