// What a JavaScript or TypeScript file imports, of the project's own files.
import path from 'node:path'
import {isRecord, memoize} from '../collections'
import {isOutside} from '../suite/checkout'
import type {Layers} from '../suite/sources'
import {layersFrom} from './graph'
import type {SourceFiles} from './source-files'

export const JAVASCRIPT = /\.[cm]?[jt]sx?$/
const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.json']

export function javascriptReader(files: SourceFiles): (file: string) => Layers {
  const {ResolverFactory} = require('oxc-resolver') as typeof import('oxc-resolver')
  // A runner may take either way into a package, so both count.
  const resolvers = (['auto', undefined] as const).map((tsconfig) =>
    ['import', 'require'].map(
      (way) =>
        new ResolverFactory({
          tsconfig,
          extensions: EXTENSIONS,
          extensionAlias: {
            '.js': ['.js', '.ts', '.tsx'],
            '.jsx': ['.jsx', '.tsx'],
            '.mjs': ['.mjs', '.mts'],
            '.cjs': ['.cjs', '.cts'],
          },
          conditionNames: ['node', way],
          mainFields: ['main', 'module', 'source'],
        }),
    ),
  )
  /** A tsconfig.json that cannot be read fails every import, which is then tried without it. */
  const resolve = (from: string, specifier: string): string[] =>
    resolvers.reduce<string[]>(
      (found, pair) =>
        found.length > 0 ? found : pair.flatMap((each) => each.resolveFileSync(from, specifier).path ?? []),
      [],
    )
  const imports = memoize((file: string): string[] => {
    const specifiers = JAVASCRIPT.test(file) ? specifiersIn(files.text(file) ?? '', file) : []
    return specifiers
      .flatMap((specifier) => resolve(path.join(files.root, file), specifier.replace(/\?.*/, '')))
      .map(files.locate)
      .filter((found) => !isOutside(found) && !found.split('/').includes('node_modules'))
  })
  return (file) => layersFrom([file], imports)
}

function specifiersIn(text: string, file: string): string[] {
  // The build takes Babel's parser alone. Its types and source maps would add 5 MB to an install.
  const {parse} = require('#javascript-parser') as typeof import('@babel/parser')
  const language = /\.[cm]?ts$/.test(file)
    ? (['typescript'] as const)
    : ([file.endsWith('.tsx') ? 'typescript' : 'flow', 'jsx'] as const)
  const found = new Set<string>()
  const visit = (node: unknown): void => {
    if (Array.isArray(node)) return node.forEach(visit)
    if (!isRecord(node) || typeof node.type !== 'string') return
    const specifier = literal(specifierOf(node))
    if (specifier !== undefined) found.add(specifier)
    Object.values(node).forEach(visit)
  }
  try {
    visit(
      parse(text, {
        sourceType: 'unambiguous',
        errorRecovery: true,
        attachComment: false,
        createImportExpressions: true,
        plugins: [...language, 'decorators'],
      }).program,
    )
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error
    // The file still counts by its digest, and so does whatever in it looks like an import.
    for (const [, specifier = ''] of text.matchAll(/(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)/g))
      found.add(specifier)
  }
  return [...found]
}

/** Types are gone by the time that a test runs. */
function specifierOf(node: Record<string, unknown>): unknown {
  if (node.importKind === 'type' || node.exportKind === 'type') return undefined
  if (node.type === 'TSExternalModuleReference') return node.expression
  const isRequire = node.type === 'CallExpression' && isRecord(node.callee) && node.callee.name === 'require'
  return isRequire ? (node.arguments as unknown[])[0] : node.source
}

function literal(node: unknown): string | undefined {
  if (!isRecord(node)) return undefined
  if (node.type === 'StringLiteral') return node.value as string
  const pieces = node.type === 'TemplateLiteral' ? (node.quasis as {value: {cooked: string}}[]) : []
  return pieces.length === 1 ? pieces[0]?.value.cooked : undefined
}
