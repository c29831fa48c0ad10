import * as Flags from '@oclif/core/flags'
import type {Initialised} from '../src/api'
import {BaseCommand} from '../src/cli/base'
import {requireCommand, splitAtCommand} from '../src/cli/command-after'
import {planFlags} from '../src/cli/flags'
import {say, warn} from '../src/cli/terminal'
import {InputError} from '../src/errors'
import {init} from '../src/init/init'
import {SERVICES} from '../src/init/jobs'
import {recognise} from '../src/runners'

export default class InitCommand extends BaseCommand {
  static override summary = 'Write the settings, the ignore line and a nightly job.'
  static override description =
    'The job keeps its state on the git remote "origin". Its install steps are left to you, and marked TODO. No file that exists is replaced.'

  static override usage = 'init [FLAGS] -- COMMAND...'
  static override examples = ['<%= config.bin %> init --ci github --budget 45m -- pytest']

  static override strict = false
  static override flags = {
    ci: Flags.option({
      options: Object.keys(SERVICES) as (keyof typeof SERVICES)[],
      summary: 'Where the job runs. Default: write no job.',
    })(),
    budget: planFlags.budget,
  }

  async run(): Promise<Initialised> {
    const {own, command} = splitAtCommand(this.argv)
    const {argv, flags} = await this.parse(InitCommand, own)
    requireCommand(command, argv, 'samples init --ci github -- pytest')
    const {root, settings} = this.settle(flags)
    const {steps, ...files} = init({root, command, settings, budget: flags.budget, ci: flags.ci})
    for (const file of files.written) say(`Wrote ${file}.`)
    for (const file of files.kept) say(`Kept ${file} as it is.`)
    for (const step of steps) say(step)
    try {
      recognise(command, settings)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      warn(`${error.message} ${error.hint} Either can be a setting.`)
    }
    return files
  }
}
