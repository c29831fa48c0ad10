// What Cargo's manifests and the layout of a crate say of its tests.
import {readFileSync, statSync} from 'node:fs'
import path from 'node:path'
import {memoize} from '../../collections'
import {field, listField, textField} from '../../formats/fields'

export interface Target {
  name: string
  kind: string
  /** The crate's root file. */
  source: string
}

/** From a `target` in Cargo's JSON. */
export function readTarget(target: unknown): Target {
  const [kind] = listField(target, 'kind')
  return {
    name: textField(target, 'name') ?? '',
    kind: ['bin', 'test', 'bench', 'example'].find((each) => each === kind) ?? 'lib',
    source: textField(target, 'src_path') ?? '',
  }
}

/** The name that nextest has for a test binary. */
export function binaryId(packageName: string, {kind, name}: Target): string {
  return kind === 'lib' ? packageName : `${packageName}::${kind === 'test' ? '' : `${kind}/`}${name}`
}

/** Undefined for a file that is missing or malformed, which Cargo or nextest will say better. */
export function readToml(file: string): unknown {
  const {parse} = require('smol-toml') as typeof import('smol-toml')
  try {
    return parse(readFileSync(file, 'utf8'), {integersAsBigInt: 'asNeeded'})
  } catch {
    return undefined
  }
}

/** With `harness = false` the binary is a program of the user's, which need know no option. */
export function hasOwnHarness(manifest: string, {kind, name}: Target): boolean {
  const tables = readToml(manifest)
  const table =
    kind === 'lib' ? field(tables, kind) : listField(tables, kind).find((each) => field(each, 'name') === name)
  return field(table, 'harness') === false
}

/** Finds the file of a test by following the modules in its name down from the crate's root. */
export function sourceFinder(root: string): (testName: string) => string {
  const read = memoize((file: string) => (isFile(file) ? readFileSync(file, 'utf8') : ''))
  const locate = memoize((modulePath: string): {file: string; folder: string} => {
    if (modulePath === '') return {file: root, folder: path.dirname(root)}
    const outer = locate(parentOf(modulePath))
    const name = /(\p{XID_Continue}*)$/u.exec(modulePath)?.[1] ?? ''
    const declaration = new RegExp(String.raw`(?:#\[path\s*=\s*"([^"]+)"\][^;{]*?)?\bmod\s+(?:r#)?${name}\s*([;{])`)
    const [, given, opener] = declaration.exec(read(outer.file)) ?? []
    const folder = path.join(outer.folder, name)
    const moved = given && path.resolve(path.dirname(outer.file), given)
    if (moved && isFile(moved)) return {file: moved, folder: path.dirname(moved)}
    const own = opener === '{' ? undefined : [`${folder}.rs`, path.join(folder, 'mod.rs')].find(isFile)
    return {file: own ?? outer.file, folder}
  })
  return (testName) => locate(parentOf(testName)).file
}

function isFile(file: string): boolean {
  return statSync(file, {throwIfNoEntry: false})?.isFile() ?? false
}

function parentOf(name: string): string {
  return name.split('::').slice(0, -1).join('::')
}
