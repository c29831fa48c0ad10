// The id of a JUnit test case. Each runner spreads it differently over `classname`, `name`, `file` and the suites.
import {type Checkout, slashes} from '../../suite/checkout'
import type {Result} from '../../suite/model'
import type {Attributes} from '../markup'
import {playwrightId} from '../playwright'

export interface Surroundings {
  attributes: Attributes
  /** Of its failure or skip. */
  message?: string
  /** Outermost first. */
  suites: readonly Attributes[]
  root: Attributes
}

/** `timed` is false where the time is counted in another case too. */
type Identity = Pick<Result, 'id' | 'file' | 'aliases' | 'container'> & {timed?: boolean}

const SOURCE_FILE = /\.(?:[cm]?[jt]sx?|rb|php|feature|exs|dart|lua|bats)$/
const GO_TEST = /^(?:Test|Fuzz|Example)/

export function identifyCase({attributes, message, suites, root}: Surroundings, checkout: Checkout): Identity {
  const suite = suites.at(-1) ?? {}
  const name = attributes.name?.trim() ?? ''
  const classname = attributes.classname?.trim() ?? ''

  if (/^collection (failure|skipped)$/.test(message ?? '') && classname === '') {
    return {id: pythonModule(name, checkout) ?? name, container: true, aliases: []}
  }
  if (name === '') return {id: classname, container: true, aliases: []}
  if (classname === 'Test suite failed to run') return {id: name, container: true, aliases: []}
  if (classname === '' && name === 'TestMain' && suite.name) return {id: suite.name, container: true, aliases: []}

  // Only Playwright gives its root an id. Its suites have the project where others have the host.
  if (root.id !== undefined && suite.name === classname && SOURCE_FILE.test(classname)) {
    const title = name.replace(`[${suite.hostname}] `, '')
    return {id: playwrightId(suite.hostname, classname, [title]), file: classname, aliases: []}
  }
  // PHPUnit.
  if (attributes.class) return {id: `${attributes.class}::${name}`, file: attributes.file, aliases: []}

  // pytest's own `file` is wrong for an inherited test, so it is believed only if the class lies in it.
  const module = pythonModule(classname, checkout, attributes.file)
  if (module) {
    const classes = classname.split('.').slice(module.split('/').length)
    return {id: [module, ...classes, name].join('::'), aliases: []}
  }

  const candidates = [attributes.file, suites.findLast(({file}) => file)?.file, suite.filepath, classname, suite.name]
  const file = candidates.find((candidate) => candidate && SOURCE_FILE.test(candidate))
  // node:test calls every class "test", and nests suites.
  const scopes =
    classname === 'test' ? suites.flatMap(({name}) => name ?? []) : isTelling(classname, name, file) ? [classname] : []
  if (file) return {id: `${file}::${[...scopes, name].join(' > ')}`, aliases: [`${file}::${name}`, name]}
  if (classname === 'test') return {id: [...scopes, name].join(' > '), aliases: [name]}

  const owner = classname || suite.name?.trim()
  if (!owner) return {id: name, aliases: []}
  const simpleName = owner.slice(owner.lastIndexOf('.') + 1)
  return {
    id: `${owner}::${name}`,
    aliases: [`${simpleName}::${name}`, name],
    timed: !(GO_TEST.test(name) && name.includes('/')),
  }
}

/** Whether the class says something that the file and the name do not. */
function isTelling(classname: string, name: string, file = ''): boolean {
  const dotted = slashes(file).replaceAll('/', '.')
  return classname !== file && !name.includes(classname) && !dotted.includes(classname)
}

/** The file of `tests.test_cart.TestTotals`, if it is under the root or is `claimed`. */
function pythonModule(dotted: string, checkout: Checkout, claimed?: string): string | undefined {
  const parts = dotted.split('.')
  for (let length = parts.length; length > 0; length--) {
    const file = `${parts.slice(0, length).join('/')}.py`
    if (file === slashes(claimed ?? '') || checkout.isFile(checkout.locate(file))) return file
  }
  return undefined
}
