// The unit is the top-level class, with all that are nested in it. It is one unit even if several modules run it.
import {existsSync, readdirSync, readFileSync} from 'node:fs'
import path from 'node:path'
import {groupBy} from '../../collections'
import type {ListedTest} from '../../suite/model'
import type {Module} from '../modules/module'
import type {ListedModule} from './messages'
import {matchesTags} from './tags'

const SOURCE_EXTENSIONS = ['java', 'kt', 'groovy', 'scala']

export interface JvmModule extends Module {
  /**
   * The classes that seem to hold no test that the build would run. In case one does, they are left to the build
   * whenever the module runs, and a module that has only such classes always runs.
   */
  others: string[]
}

export function topLevel(className: string): string {
  return className.replace(/(?<=[^.])\$.*/, '')
}

export function readModules(listed: readonly ListedModule[]): {tests: ListedTest[]; modules: Map<string, JvmModule>} {
  const tests = new Map<string, ListedTest>()
  const modules = new Map<string, JvmModule>()
  for (const module of listed) {
    const own: ListedTest[] = []
    const others: string[] = []
    for (const [id, members] of groupBy(Object.keys(module.classes).sort(), topLevel)) {
      if (!members.some((name) => wouldRun(name, module))) others.push(id)
      else {
        const test = tests.get(id) ?? {id, file: sourceOf(id, module.sourceFolders)}
        tests.set(id, test)
        own.push(test)
      }
    }
    modules.set(module.name, {tests: own, others, width: module.forks})
  }
  return {tests: [...tests.values()], modules}
}

function wouldRun(name: string, module: ListedModule): boolean {
  const {classes, includedTags, excludedTags, includedNames = [], excludedNames = []} = module
  const isAdmitted = (tags: string[]): boolean =>
    (includedTags.length === 0 || includedTags.some((expression) => matchesTags(expression, tags))) &&
    !excludedTags.some((expression) => matchesTags(expression, tags))
  const isNamed = (pattern: string): boolean =>
    [pattern, pattern.replace(/\.[^.]*$|\$.*/, '')].some((classPart) => matchesName(classPart, name))
  return (
    (classes[name] ?? []).some(isAdmitted) &&
    includedNames.every((patterns) => patterns.length === 0 || patterns.some(isNamed)) &&
    !excludedNames.some((pattern) => matchesName(pattern, name))
  )
}

/** As Gradle has it: a pattern that begins with a capital is for the simple name. */
function matchesName(pattern: string, className: string): boolean {
  const source = pattern
    .replace(/[^\p{L}\d*]/gu, (char) => `[${char.replace(/[\\\]^]/, '\\$&')}]`)
    .replaceAll('*', '.*')
  return new RegExp(`^${source}$`).test(/^\p{Lu}/u.test(pattern) ? className.replace(/^.*\./, '') : className)
}

/** The file that is named for the class, else the one in its package's folder that declares it. */
function sourceOf(className: string, sourceFolders: readonly string[]): string | undefined {
  const parts = className.split('.')
  const name = parts.pop() ?? ''
  const folders = sourceFolders.map((folder) => path.join(folder, ...parts)).filter(existsSync)
  const named = folders.flatMap((folder) => SOURCE_EXTENSIONS.map((ending) => path.join(folder, `${name}.${ending}`)))
  const declares = (file: string): boolean =>
    SOURCE_EXTENSIONS.includes(path.extname(file).slice(1)) &&
    [...readFileSync(file, 'utf8').matchAll(/\bclass\s+([\p{L}\d_$]+)/gu)].some((match) => match[1] === name)
  return (
    named.find(existsSync) ??
    folders.flatMap((folder) => readdirSync(folder).map((entry) => path.join(folder, entry))).find(declares)
  )
}

/** Every source file of the modules, with the class that it is named for. */
export function sourcesOf(modules: readonly ListedModule[]): {file: string; className: string}[] {
  const {globSync} = require('tinyglobby') as typeof import('tinyglobby')
  return [...new Set(modules.flatMap(({sourceFolders}) => sourceFolders))].filter(existsSync).flatMap((cwd) =>
    globSync(`**/*.{${SOURCE_EXTENSIONS.join()}}`, {cwd}).map((name) => ({
      file: path.join(cwd, name),
      className: name.replace(/\.\w+$/, '').replaceAll('/', '.'),
    })),
  )
}
