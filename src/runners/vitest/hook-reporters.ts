// Naming the hook as a reporter has replaced the configured ones, unless the user named some on the command line too.
import type {Installation, Vitest} from './hook-vitest'

type ReporterClass = new (options: unknown) => object
/** A name, a name with options, or the reporter itself. */
type Entry = string | [string, unknown?] | object
type ViteConfig = {test?: {reporters?: Entry | Entry[]}}

interface Internals {
  config: {cliOptions?: object}
  /** Called `server` before Vitest 3. */
  vite?: {config: ViteConfig}
  server: {config: ViteConfig}
  runner: {import?(id: string): Promise<unknown>; executeId(id: string): Promise<unknown>}
}

/** Puts the reporters that Vitest would have had in the place of the hook. */
export async function restoreReporters(vitest: Vitest, installation: Installation, Hook: ReporterClass): Promise<void> {
  if ([vitest.config.reporter].flat().length > 1) return
  const internals = vitest as unknown as Internals
  const configured = [(await viteConfig(internals, installation)).test?.reporters ?? []].flat() as Entry[]
  const entries = (configured.length > 0 ? configured : await defaults(installation)).map((entry) =>
    typeof entry === 'string' ? [entry, {}] : entry,
  )
  const reporters: object[] = []
  for (const entry of entries) {
    if (!Array.isArray(entry)) reporters.push(entry)
    else reporters.push(new (await load(entry[0] as string, internals, installation))(entry[1] ?? {}))
  }
  const at = vitest.reporters.findIndex((reporter) => reporter instanceof Hook)
  vitest.reporters.splice(at, 1, ...reporters)
  vitest.config.reporters.splice(at, 1, ...entries)
}

/** Vitest 5 keeps no copy of what the user wrote. So it is asked again, without the hook. */
async function viteConfig(vitest: Internals, installation: Installation): Promise<ViteConfig> {
  const {config} = vitest.vite ?? vitest.server
  if (installation.major < 5) return config
  type Exports = {resolveConfig: (options: object) => Promise<ViteConfig>}
  const {resolveConfig} = await installation.load<Exports>('vitest', 'dist/node.js')
  return resolveConfig({...vitest.config.cliOptions, reporter: undefined})
}

async function defaults(installation: Installation): Promise<Entry[]> {
  const {agent} = await builtIn(installation)
  const isAgent = agent && (await installation.load<{isAgent?: boolean}>('std-env')).isAgent
  return [isAgent ? 'agent' : 'default', ...(process.env.GITHUB_ACTIONS === 'true' ? ['github-actions'] : [])]
}

async function builtIn(installation: Installation): Promise<Partial<Record<string, ReporterClass>>> {
  const from = async (file: string): Promise<Record<string, ReporterClass> | undefined> =>
    (await installation.load<{ReportersMap?: Record<string, ReporterClass>}>('vitest', file)).ReportersMap
  // They moved in Vitest 4.1.
  return (await from('dist/node.js')) ?? (await from('dist/reporters.js')) ?? {}
}

async function load(name: string, {runner}: Internals, installation: Installation): Promise<ReporterClass> {
  const id = name === 'html' ? '@vitest/ui/reporter' : name
  return (
    (await builtIn(installation))[name] ??
    ((await (runner.import?.(id) ?? runner.executeId(id))) as {default: ReporterClass}).default
  )
}
