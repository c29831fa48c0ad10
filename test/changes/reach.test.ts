// Which tests a change reaches, by imports and by names.
import {mkdirSync, symlinkSync} from 'node:fs'
import {expect, test} from 'vitest'
import {outline} from '../../src/changes/python/outline'
import {ids, library, names, results} from '../support/library'
import {Sandbox} from '../support/sandbox'

/** Has run every test once. `edit` gives the tests that are then affected, in order, and undoes itself. */
function learnt(box: Sandbox, tests) {
  const samples = library({root: box.root})
  const plan = (options = {}) => samples.plan({tests, affected: true, ...options})
  samples.record(results(ids(plan({budget: 'off'}).tests)))
  const affected = (options) => ids(plan(options).tests.filter(({reason}) => reason === 'affected'))
  const edit = (file: string, text: string | null = `${box.read(file)}\n`) => {
    const before = box.read(file)
    if (text === null) box.remove(file)
    else box.write({[file]: text})
    const found = affected({dryRun: true})
    box.write({[file]: before})
    return found
  }
  return {samples, plan, affected, edit}
}

test('behind an index file, the test that is named for a module is first, and the others differ with the edit', () => {
  const tests = [...names(20), 'cart'].map((name) => `${name}.test.js`)
  const box = new Sandbox({
    ...Object.fromEntries(tests.map((file) => [file, "require('./lib')"])),
    'lib/index.js': "require('./Cart')",
    'lib/Cart.js': '',
  })
  const {edit} = learnt(box, tests)
  const [one, other] = ['// one', '// other'].map((text) => edit('lib/Cart.js', text))
  expect([one[0], other[0]]).toEqual(['cart.test.js', 'cart.test.js'])
  expect(one).not.toEqual(other)
  expect(one.toSorted()).toEqual(other.toSorted())
})

test('a JavaScript or TypeScript test is reached through its imports, nearest first', () => {
  const box = new Sandbox({
    'tsconfig.json': '{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}} // With a comment.',
    'src/tax.ts':
      "import rates from './rates.json'\nimport type {T} from './types'\nexport const tax = <A,>(a: A) => a",
    'src/types.ts': '',
    'src/rates.json': '{}',
    'src/cart.tsx': "export * from './tax.js'\nexport const Cart = () => <p>import './types'</p>",
    'packages/money/package.json': '{"name": "money", "exports": {"import": "./esm.mjs", "require": "./cjs.cjs"}}',
    'packages/money/esm.mjs': '',
    'packages/money/cjs.cjs': '',
    'far.test.ts': "import {Cart} from '@/cart'",
    'near.test.mjs': 'await import(`./src/tax`)',
    'money.test.js': "const money = require('money') // require('./src/tax')",
    'broken.test.js': "import './src/types'\nconst = }",
  })
  mkdirSync(box.path('node_modules'))
  symlinkSync('../packages/money', box.path('node_modules/money'))
  const {edit} = learnt(box, ['far.test.ts', 'near.test.mjs', 'money.test.js', 'broken.test.js'])
  expect(edit('src/rates.json')).toEqual(['near.test.mjs', 'far.test.ts'])
  expect(edit('src/tax.ts', null)).toEqual(['near.test.mjs', 'far.test.ts'])
  expect(edit('src/types.ts')).toEqual(['broken.test.js'])
  expect(edit('packages/money/cjs.cjs')).toEqual(['money.test.js'])
})

test("a Go test is reached through its package's imports", () => {
  const box = new Sandbox({
    'go.mod': 'module example.com/shop\n',
    'shop.go': 'package shop',
    'tax/tax.go': 'package tax\nimport "example.com/shop"',
    'tax/tax_test.go': 'package tax',
    'cart/cart.go': 'package cart\nimport (\n\t"fmt"\n\tt "example.com/shop/tax"\n)',
    'cart/cart_test.go': 'package cart',
    'cart/testdata/a.txt': '',
  })
  const {edit} = learnt(
    box,
    ['cart', 'tax'].map((id) => ({id: `${id}::TestA`, file: `${id}/${id}_test.go`})),
  )
  expect(edit('shop.go')).toEqual(['tax::TestA', 'cart::TestA'])
  expect(edit('cart/testdata/a.txt')).toEqual(['cart::TestA'])
})

test('any other test is reached by its name, and a change stays due until it has run', () => {
  const box = new Sandbox({'lib/cart.rb': '', 'spec/cart_spec.rb': '', 'src/TaxRate.java': ''})
  const {samples, plan, affected} = learnt(box, ['other', 'spec/cart_spec.rb', 'shop.TaxRateTest'])
  box.write({'src/TaxRate.java': 'edited'})
  box.remove('lib/cart.rb')
  expect(plan({limit: 1}).affected).toMatchObject({changes: {length: 2}, tests: 2, waiting: 1})
  expect(samples.plan({limit: 1})).toEqual({
    tests: [expect.objectContaining({id: 'other'})],
    deferred: expect.anything(),
    estimateMs: 1000,
  })
  samples.record(results(['shop.TaxRateTest']))
  expect(affected({})).toEqual(['spec/cart_spec.rb'])
  expect(plan().tests[0].why).toContain('lib/cart.rb')
})

test('changes take turns, the narrowest first, and one whose tests keep passing gives way', () => {
  const box = new Sandbox({'wide.txt': '', 'narrow.txt': '', 'later.txt': ''})
  const suite = [...names(40, 'WideTest::'), ...names(2, 'NarrowTest::'), ...names(3, 'LaterTest::'), ...names(40)]
  const {samples, plan} = learnt(box, suite)
  const classes = (limit) =>
    ids(plan({limit, budget: 'off'}).tests)
      .map((id) => id[0])
      .join('')
  box.write({'wide.txt': '1', 'narrow.txt': '1'})
  expect(classes(1)).toBe('N')
  expect(classes(4)).toBe('NNWW')
  samples.record(results(ids(plan({limit: 60, budget: 'off'}).tests).filter((id) => !id.endsWith('::40'))))
  box.write({'later.txt': '1'})
  expect(classes(3)).toBe('LLL')
})

const PYTHON = `"""A shop."""
import os
RATE = {'a': 1}

class Cart:
    size = 1
    @property
    def total(self, extra=(1,)):
        """Adds
        up."""
        def inner(): return f'{extra} x'
        if self.a and self.b: return 1, 'it\\'s' 'so'
`
const changedParts = (text: string) => {
  const [before, after] = [PYTHON, text].map((source) => outline(source).digests)
  return [...before.keys()].filter((part) => before.get(part) !== after.get(part))
}

test('a comment or a reformat changes no part of a Python file', () => {
  const reformatted = `"""A shop."""  # Ours.

import os

RATE = {
    "a": 1,
}


class Cart:
  size = 1

  @property
  def total(
    self,
    extra=(1,),
  ):
    """Adds up."""

    def inner():
      return f"{extra} x"

    # Both.
    if (self.a
        and self.b):
      return (1, "it'sso")
`
  expect(changedParts(reformatted)).toEqual([])
})

test.each([
  ['self.b', 'self.c', 'Cart.total'],
  ['(1,)', '(1)', 'Cart.total'],
  ['{extra} x', '{extra} y', 'Cart.total'],
  ['{extra}', '{extra!r}', 'Cart.total'],
  ['{extra}', '{extra:>4}', 'Cart.total'],
  ['size = 1', 'size = 2', '<module>'],
  ['@property', '@cached', '<module>'],
])('in Python, %s to %s changes %s', (from, to, part) => {
  expect(changedParts(PYTHON.replace(from, to))).toEqual([part])
})
