// What a Go test can use: the files of its package, and of the project's packages that those import.
import path from 'node:path'
import {groupBy, memoize} from '../collections'
import type {Layers} from '../suite/sources'
import {layersFrom} from './graph'
import type {SourceFiles} from './source-files'

export function goReader(files: SourceFiles): (file: string) => Layers {
  const byFolder = groupBy(files.all(), (file) => path.posix.dirname(file))
  const code = (folder: string): string[] => (byFolder.get(folder) ?? []).filter((file) => /(?<!_test)\.go$/.test(file))
  const modules = files
    .all()
    .filter((file) => path.posix.basename(file) === 'go.mod')
    .map((file) => ({
      folder: path.posix.dirname(file),
      name: /^module\s+"?([^\s"]+)/m.exec(files.text(file) ?? '')?.[1] ?? '',
    }))
    .sort((a, b) => b.name.length - a.name.length)

  const imported = memoize((file: string): string[] =>
    importPaths(files.text(file) ?? '').flatMap((importPath) => {
      const module = modules.find(({name}) => `${importPath}/`.startsWith(`${name}/`))
      return module ? code(path.posix.join(module.folder, importPath.slice(module.name.length), '.')) : []
    }),
  )

  return (file) => {
    const folder = path.posix.dirname(file)
    const data = files.all().filter((other) => other.startsWith(path.posix.join(folder, 'testdata/')))
    const helpers = (byFolder.get(folder) ?? []).filter((other) => other.endsWith('_test.go') && other !== file)
    // The package's other test files may hold its TestMain or helpers, but mostly hold other tests.
    return [...layersFrom([file, ...code(folder)], imported), [...data, ...helpers]]
  }
}

function importPaths(text: string): string[] {
  const declarations = text.replace(/\/\*[^]*?\*\/|\/\/.*/g, '').match(/(?<=^|;)\s*import\s*(\([^)]*\)|.*)/gm) ?? []
  return declarations.flatMap((declaration) =>
    [...declaration.matchAll(/["`]([^"`]+)["`]/g)].map(([, name = '']) => name),
  )
}
