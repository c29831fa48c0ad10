// Finds the listed test that a result belongs to.
import {groupBy, once} from '../collections'
import type {Checkout} from '../suite/checkout'
import type {Result, TestRef} from '../suite/model'
import {type Test} from '../views/rows'
import type {Views} from '../views/views'

/** `TestCart/empty/basket` is a Go subtest of `TestCart`. */
const GO_SUBTEST = /^((?:.*?::)?(?:Test|Fuzz|Example)[^/:]*)\//s

export class Matcher {
  constructor(
    private readonly views: Views,
    private readonly checkout: Checkout,
  ) {}

  /**
   * The listed test with the result's id, else the listed unit that contains it. If there is neither, the result's
   * own id, normalised. Only an id that was made up from a runner's report may match in another spelling.
   */
  match(result: Result): Test | TestRef {
    const exact = this.listed(result.id)
    if (exact) return exact
    const own = this.checkout.identify(result)
    const normalised = this.listed(own.id)
    if (normalised || !this.views.counters.everListed) return normalised ?? own

    const isLoose = result.aliases !== undefined
    const ids = [own.id, own.id.trim(), ...(result.aliases ?? []).map((id) => this.checkout.identify({id}).id)]
    const parents = ids.map((id) => GO_SUBTEST.exec(id)?.[1])
    const units = isLoose
      ? [...parents, ...ids.map(withoutGroup), ...ids.map(withoutParameters), own.file, ...outerClass(own.file)]
      : [...parents, own.file]
    for (const candidate of [...ids, ...units]) {
      const test =
        candidate && (this.listed(candidate) ?? (isLoose ? this.bySpelling().get(spelling(candidate)) : undefined))
      if (test) return test
    }
    return own
  }

  /** The listed tests of a file, package or module. */
  within({id}: TestRef): Test[] {
    return this.byContainer().get(spelling(id)) ?? []
  }

  private listed(id: string): Test | undefined {
    const test = this.views.tests.get(id)
    return test?.status === 'listed' ? test : undefined
  }

  /** Null where a spelling would fit several tests. */
  private readonly bySpelling = once(() => {
    const index = new Map<string, Test | null>()
    for (const test of this.views.listed()) {
      for (const key of spellings(test)) index.set(key, index.has(key) && index.get(key) !== test ? null : test)
    }
    return index
  })

  private readonly byContainer = once(() =>
    groupBy(this.views.listed(), ({id, file}) =>
      spelling(id.includes('::') ? id.slice(0, id.indexOf('::')) : (file ?? id.split('#')[0] ?? id)),
    ),
  )
}

/**
 * An id without what runners spell differently between their lists and their reports: `tests/test_cart.py::Totals::t[a.b]`
 * and `tests.test_cart.Totals::t[a.b]` have the same spelling.
 */
function spelling(id: string): string {
  const cut = id.indexOf('[', 1)
  const head = cut < 0 ? id : id.slice(0, cut)
  return head.replace(/\.py(?=::|$)|\(\)$/g, '').replace(/(?:::|[/\\.#>›\s])+/g, '.') + (cut < 0 ? '' : id.slice(cut))
}

/** A listed file is also known by each ending of its path, with and without its extension: as a Java class is. */
function spellings({id, file}: Test): string[] {
  if (id !== file) return [spelling(id)]
  const parts = id.split('/')
  return parts
    .map((_, index) => parts.slice(index).join('/'))
    .flatMap((ending) => [spelling(ending), spelling(ending.replace(/\.\w+$/, ''))])
}

/** xdist adds `@` and a test's group to its id. */
function withoutGroup(id: string): string {
  return id.replace(/@[^\]@]*$/, '')
}

/** `testRate(int)[2]` and `testRate with data set #2` are cases of `testRate`. */
function withoutParameters(id: string): string {
  return id.replace(/(\w)(?:\([\w, []*\]?\))?(?:\[.*\]| with data set .*)?$/s, '$1')
}

/** `com.acme.CartTest$Empty` is nested in `com.acme.CartTest`, which may be listed as `CartTest`. */
function outerClass(owner: string | null): string[] {
  const [, qualified, simple] = /^((?:\w+\.)*([A-Z]\w*))(?:\$|$)/.exec(owner ?? '') ?? []
  return qualified && simple ? [qualified, simple] : []
}
