import {Command} from '@oclif/core/command'
import * as Flags from '@oclif/core/flags'
import {SamplesError} from '../errors'
import {Project} from '../operations/project'
import {findRoot} from '../settings/root'
import type {Settings} from '../settings/settings'
import {fromFlags, resolveSettings, warnOfUnknownVariables} from '../settings/sources'
import {megabytes} from '../text'
import {toggle} from './flags'
import {complain, logSql, progress, say, warn} from './terminal'

const LARGE_BYTES = 50e6
const helpGroup = 'GLOBAL'

/** What `run()` returns is what `--json` prints. */
export abstract class BaseCommand extends Command {
  static override enableJsonFlag = true

  static override baseFlags = {
    root: Flags.string({
      helpGroup,
      helpValue: 'FOLDER',
      summary:
        'What test files are relative to. Default: the nearest folder upward with .samples/ or samples.config.json.',
    }),
    db: Flags.string({
      helpGroup,
      helpValue: 'FILE',
      summary: 'The database. Default: .samples/samples.db under the root.',
    }),
    'overwrite-broken-db': toggle(
      'When writing, move a damaged database aside and carry over what can be read.',
      helpGroup,
    ),
    'lock-timeout': Flags.string({
      helpGroup,
      helpValue: 'DURATION',
      summary: 'How long to wait for a locked database, or a silent git remote. Default: 20s.',
    }),
    'log-sql': toggle('Print each SQL statement to stderr.', helpGroup),
  }

  private project?: Project

  protected override init(): Promise<unknown> {
    warnOfUnknownVariables(process.env, warn)
    return super.init()
  }

  /** The root, and the settings from all their sources. */
  protected settle(flags: {root?: string}): {root: string; settings: Settings} {
    const root = findRoot(givenRoot(flags))
    return {root, settings: resolveSettings(root, fromFlags(flags))}
  }

  /** Opens the project, which is closed when the command ends. */
  protected open(root: string, settings: Settings): Project {
    return (this.project = new Project(root, settings, {warn, progress, logSql: settings.logSql ? logSql : undefined}))
  }

  /** oclif's own would colour the text, and is slow on large plans. */
  protected override logJson(json: unknown): void {
    const text = JSON.stringify(json, undefined, process.stdout.isTTY ? 2 : undefined)
    process.stdout.write(`${text.replace(/[\x7f-\x9f]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`)}\n`)
  }

  /** oclif's own would turn every exit code into 1 under `--json`, and print the error to stdout. */
  protected override catch(error: unknown): Promise<void> {
    this.parsed = true
    if (!(error instanceof SamplesError)) throw error
    complain(error)
    process.exitCode = error.exitCode
    return Promise.resolve()
  }

  protected override finally(): Promise<void> {
    this.project?.close()
    const bytes = this.project?.store.file.size() ?? 0
    if (bytes > LARGE_BYTES && this.id !== 'compact')
      say(
        `The database has grown to ${megabytes(bytes)}. "samples compact" folds the events that are older than its --keep.`,
      )
    return Promise.resolve()
  }
}

export function givenRoot(flags: {root?: string}): string | undefined {
  return flags.root ?? (process.env.SAMPLES_ROOT || undefined)
}
