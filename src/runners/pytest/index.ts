import path from 'node:path'
import {InputError} from '../../errors'
import {packageFile} from '../../package'
import {quote} from '../../text'
import {programName} from '../command-line/arguments'
import type {Adapter} from '../runner'
import {pytestSession} from './session'

/** The plugin is injected through the environment, so it works behind `uv run` and its like, with nothing installed. */
export const pytest: Adapter = ({command, invocation, processes, scratch}) => {
  checkReach(invocation.program)
  return pytestSession(scratch, (address) => {
    const {PYTHONPATH, PYTEST_PLUGINS} = process.env
    const env = {
      SAMPLES_PYTEST_ADDRESS: address,
      PYTHONPATH: [PYTHONPATH, packageFile('src/runners/pytest/plugin')].filter(Boolean).join(path.delimiter),
      PYTEST_PLUGINS: [PYTEST_PLUGINS, 'samples_pytest'].filter(Boolean).join(','),
    }
    return processes.start(command, {env}).exit
  })
}

function checkReach(program: readonly string[]): void {
  const python = program.findIndex((word) => /^(python|pypy)[\d.]*$/.test(programName(word)))
  const option = python < 0 ? undefined : program.slice(python + 1).find((word) => /^-[a-zA-VY]*[IE]/.test(word))
  if (option === undefined) return
  throw new InputError(
    `With ${quote(option)}, Python ignores the PYTHONPATH by which samples gives pytest its plugin.`,
    'Leave it out. To keep the working folder off the path, start "pytest" itself, or use -P -s.',
  )
}

/** For a pytest that has started us: it reads the address from our output, and writes its exit status to our input. */
export const attachedPytest: Adapter = ({scratch}) =>
  pytestSession(scratch, (address) => {
    process.stdout.write(`${address}\n`)
    return new Promise((resolve) => {
      process.stdin.once('data', (status) => resolve({code: Number(status.toString()), interrupted: false}))
      process.stdin.once('end', () => resolve({code: 1, interrupted: true}))
    })
  })
