import {findRoot} from '../settings/root'
import {fromFlags, resolveSettings} from '../settings/sources'
import type {Job} from '../run/run'
import {BaseCommand, givenRoot} from './base'
import {addToJobSummary} from './job-summary'
import {announce, complain, say, warn} from './terminal'

/** A command that drives a runner. */
export abstract class RunningCommand extends BaseCommand {
  /** Our own flags beat the runner's options, which beat variables and the settings file. */
  protected job(flags: {root?: string; [flag: string]: unknown}): Omit<Job, 'recognise' | 'command' | 'output'> {
    return {
      settle(options) {
        const root = findRoot(givenRoot(flags) ?? options?.root)
        return {root, settings: resolveSettings(root, {...options?.settings, ...fromFlags(flags)})}
      },
      open: (root, settings) => this.open(root, settings),
      say,
      warn,
      complain,
      announce,
      publish: addToJobSummary,
    }
  }
}
