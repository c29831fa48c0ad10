// Compiles the hook into a core extension, for the very Maven and JDK that the command starts.
import {existsSync, mkdirSync, readdirSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {InputError} from '../../errors'
import {withoutColour} from '../../formats/source'
import {EndedEarly} from '../../run/process/exit'
import {hookFolder} from '../jvm'
import type {Context} from '../runner'

/** The first that tells extensions of each mojo, and of the end of the session. */
const OLDEST = '3.3'
const COMPONENTS = ['Executions', 'Goals', 'Listing', 'Running']

/** Returns the extension's folder. */
export async function compileExtension({invocation, processes, scratch}: Context): Promise<string> {
  const about = await processes.capture([...invocation.program, '--batch-mode', '--version'], invocation)
  const fact = (pattern: RegExp): string | undefined => pattern.exec(withoutColour(about.stdout))?.[1]?.trim()
  const [version, home] = [fact(/Apache Maven (\S+)/), fact(/^Maven home: (.*)/m)]
  if (about.exit.code !== 0 || !version || !home) {
    about.showOutput()
    throw new EndedEarly('Maven did not tell its version; nothing was run or recorded.', about.exit)
  }
  if (version.localeCompare(OLDEST, 'en', {numeric: true}) < 0)
    throw new InputError(`Maven ${version} is too old for samples to drive.`, `Use Maven ${OLDEST} or later.`)

  const folder = path.join(scratch, 'extension')
  mkdirSync(path.join(folder, 'META-INF/sisu'), {recursive: true})
  const index = COMPONENTS.map((name) => `samples.${name}\n`).join('')
  writeFileSync(path.join(folder, 'META-INF/sisu/javax.inject.Named'), index)
  const sources = ['jvm', 'maven'].map(hookFolder).flatMap((at) => readdirSync(at).map((name) => path.join(at, name)))
  const libraries = readdirSync(path.join(home, 'lib'))
    .filter((name) => name.endsWith('.jar'))
    .map((name) => path.join(home, 'lib', name))
  const {exit, showOutput} = await processes.capture([
    javacOf(fact(/(?:runtime|^Java home): (.*)/m)),
    // Maven reads its components with a library that may not know the newest class files.
    ...['-J-XX:TieredStopAtLevel=1', '-source', '8', '-target', '8', '-nowarn', '-proc:none'],
    ...['-classpath', libraries.join(path.delimiter), '-d', folder, ...sources],
  ])
  if (exit.code === 0) return folder
  showOutput()
  throw new InputError(
    `samples cannot drive Maven ${version}: its hook does not compile.`,
    'Use a version that docs/runners.md names, or upgrade samples.',
  )
}

/** The runtime of Java 8 is a folder within the JDK. */
function javacOf(runtime = ''): string {
  const name = process.platform === 'win32' ? 'javac.exe' : 'javac'
  return ['bin', '../bin'].map((bin) => path.join(runtime, bin, name)).find(existsSync) ?? 'javac'
}
