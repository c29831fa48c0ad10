// Puts the ids into the user's command, so that no shell or flag parser reads them.
import {writeFileSync} from 'node:fs'
import path from 'node:path'
import {InputError} from '../../errors'
import {quote} from '../../text'
import {programName} from '../command-line/arguments'

const AS_WORDS = '{ids}'
const JOINED = /\{ids(?::([^}]+))?\}/g
const AS_FILE = '{ids-file}'

export function holdsIds(word: string): boolean {
  return word.search(JOINED) >= 0
}

export function checkPlaceholders(command: readonly string[]): void {
  if (!command.some((word) => holdsIds(word) || word.includes(AS_FILE))) {
    throw new InputError(
      'The command has no placeholder for the tests to run.',
      `Put ${AS_WORDS}, {ids:,} or ${AS_FILE} in it.`,
    )
  }
  const shell = command.findIndex((word) => /^((ba|da|z|k|fi)?sh|cmd|pwsh|powershell)$/i.test(programName(word)))
  const script =
    shell < 0 ? -1 : command.findIndex((word, index) => index > shell && /^(-\w*c|\/c|-command)$/i.test(word))
  if (script >= 0 && holdsIds(command[script + 1] ?? '')) {
    throw new InputError(
      'A shell would read the ids in this command as code.',
      `Pass them after the script, as in: sh -c 'my-runner "$@"' sh ${AS_WORDS}`,
    )
  }
}

export function fill(command: readonly string[], ids: readonly string[], scratch: string): string[] {
  const refuse = (id: string, problem: string, hint: string): never => {
    throw new InputError(`The id ${quote(id)} ${problem}.`, hint)
  }
  const joined = (separator: string): string => {
    const split = ids.length > 1 || separator === '\n' ? ids.find((id) => id.includes(separator)) : undefined
    return split === undefined
      ? ids.join(separator)
      : refuse(split, `holds the separator ${quote(separator)}`, `Use ${AS_WORDS} as a word of its own.`)
  }
  const listFile = path.join(scratch, 'ids.txt')
  if (command.some((word) => word.includes(AS_FILE))) writeFileSync(listFile, `${joined('\n')}\n`)

  return command.flatMap((word, index) => {
    const filled =
      word === AS_WORDS
        ? ids
        : [word.replaceAll(AS_FILE, () => listFile).replace(JOINED, (_, separator: string = ' ') => joined(separator))]
    const asFlag =
      word.startsWith('{ids') && !command.slice(0, index).includes('--')
        ? filled.find((id) => id.startsWith('-'))
        : undefined
    return asFlag === undefined
      ? filled
      : refuse(asFlag, 'would be read as a flag', `Put -- before the placeholder, or use ${AS_FILE}.`)
  })
}
