// What the user's nextest profile says.
import {availableParallelism} from 'node:os'
import path from 'node:path'
import {asText, field, textField} from '../../../formats/fields'
import {readToml} from '../targets'
import type {NextestCommand} from './command'

export interface Profile {
  threads: number
  /** Groups or heavy tests may keep some of the threads idle. */
  limitsThreads: boolean
  junitFile?: string
}

export function readProfile(command: NextestCommand, root: string, env: NodeJS.ProcessEnv): Profile {
  const config = readToml(command.value(/^--config-file$/) ?? path.join(root, '.config/nextest.toml'))
  const name = command.value(/^(-P|--profile)$/) ?? env.NEXTEST_PROFILE ?? 'default'
  const lineage = new Set([name])
  const tableOf = (each: string): unknown => field(field(config, 'profile'), each)
  for (const each of lineage) lineage.add(textField(tableOf(each), 'inherits') ?? 'default')
  const setting = (read: (table: unknown) => unknown): string | undefined =>
    [...lineage].map((each) => asText(read(tableOf(each)))).find((value) => value !== undefined)

  const given = command.has(/^--no-?capture$/)
    ? 1
    : Number(
        command.value(/^(-j|--test-threads|--jobs)$/) ??
          env.NEXTEST_TEST_THREADS ??
          setting((table) => field(table, 'test-threads')),
      )
  const junit = setting((table) => field(field(table, 'junit'), 'path'))
  return {
    threads: given > 0 ? given : Math.max(1, availableParallelism() + (given || 0)),
    limitsThreads: /"(test-group|threads-required)"/.test(JSON.stringify(field(config, 'profile') ?? {})),
    junitFile: junit && path.resolve(root, textField(field(config, 'store'), 'dir') ?? 'target/nextest', name, junit),
  }
}
