// Expressions of JUnit 5's tags, JUnit 4's categories and TestNG's groups: `fast & !db`, `Slow OR Db`, `a, b`.

const TOKEN = /&&?|\|\|?|[!(),]|[^\s&|!(),]+/g
const [OR, AND, NOT] = [/^(\|\|?|,|OR)$/, /^(&&?|AND)$/, /^(!|NOT)$/]

export function matchesTags(expression: string, tags: readonly string[]): boolean {
  const tokens = expression.match(TOKEN) ?? []
  const take = (pattern: RegExp): boolean => pattern.test(tokens[0] ?? '') && Boolean(tokens.shift())
  const all = (operand: () => boolean, operator: RegExp): boolean[] => {
    const values = [operand()]
    while (take(operator)) values.push(operand())
    return values
  }
  const either = (): boolean => all(() => all(single, AND).every(Boolean), OR).some(Boolean)

  function single(): boolean {
    if (take(NOT)) return !single()
    if (take(/^\($/)) return [either(), take(/^\)$/)].every(Boolean)
    const word = (tokens.shift() ?? '').replace(/\.class$/, '')
    if (take(/^\($/) && take(/^\)$/)) return tags.length > 0 === (word === 'any') // Or `none()`.
    return tags.some((tag) => tag === word || tag.endsWith(`.${word}`))
  }
  return either()
}
