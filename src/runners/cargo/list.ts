// A first `cargo test` builds everything, and has each binary and rustdoc list their tests.
import {closeSync, openSync, readFileSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {once} from '../../collections'
import {InputError} from '../../errors'
import {field, textField} from '../../formats/fields'
import {EndedEarly} from '../../run/process/exit'
import {HookedProcess} from '../conversation/hooked-process'
import type {Context} from '../runner'
import type {CargoCommand} from './cargo-command'
import type {Answer, Program, Question} from './messages'
import {binaryId, hasOwnHarness, readTarget, sourceFinder, type Target} from './targets'
import type {Found} from './units'

export interface Binary {
  /** `own` is a binary with `harness = false`, which is one test. */
  kind: 'libtest' | 'doc' | 'own'
  /** In the order in which they run. */
  tests: Found[]
  filteredOut: Found[]
  packageName: string
}

interface Artifact {
  manifest: string
  target: Target
}

/** By the wrapper's key, in Cargo's order. */
export async function listBinaries(context: Context, command: CargoCommand): Promise<Map<string, Binary>> {
  const [buildFile, listFile] = [path.join(context.scratch, 'build.json'), path.join(context.scratch, 'list')]
  const stdout = openSync(buildFile, 'w')
  const launch = command.launch('--message-format=json-render-diagnostics')
  // Should the wrapper be passed over, this keeps the tests from running.
  launch.command.push(...(context.invocation.args.includes('--') ? [] : ['--']), '--list')
  const cargo = new HookedProcess<Question, Answer>(context, {...launch, stdout})
  const artifacts = once(() => readArtifacts(buildFile))
  const binaries = new Map<string, Binary>()

  /** Has the program that asks list its tests, with each of some arguments. */
  async function list(first: Question): Promise<[all: string[], admitted: string[]]> {
    const lists: string[][] = []
    let question: Question | undefined = first
    for (const args of command.testArgs.some((word) => !/^--(quiet|no-?capture)$/.test(word))
      ? [[], command.testArgs]
      : [[]]) {
      writeFileSync(listFile, '')
      cargo.answer({args: [...args, '--list'], copyTo: listFile, isSilent: true}, question?.file)
      question = await cargo.firstMessage()
      lists.push(
        [...readFileSync(listFile, 'utf8').matchAll(/^(.+): (?:test|bench(?:mark)?)\r?$/gm)].map(
          ([, name = '']) => name,
        ),
      )
    }
    cargo.answer(null, question?.file)
    return [lists[0] ?? [], lists.at(-1) ?? []]
  }

  for (let question; (question = await cargo.firstMessage());) {
    const artifact = artifacts().get(path.resolve(question.cwd, question.key))
    const {packageName} = question
    if (artifact && hasOwnHarness(artifact.manifest, artifact.target)) {
      const id = binaryId(packageName, artifact.target)
      binaries.set(question.key, {
        kind: 'own',
        tests: [{id, name: id, file: artifact.target.source}],
        filteredOut: [],
        packageName,
      })
      cargo.answer(null, question.file)
      continue
    }
    const [all, admitted] = await list(question)
    const describe = artifact ? describerOf(question, artifact.target) : (name: string) => docTest(question, name)
    const isAdmitted = new Set(admitted)
    binaries.set(question.key, {
      kind: question.isRustdoc ? 'doc' : 'libtest',
      tests: admitted.map(describe),
      filteredOut: all.filter((name) => !isAdmitted.has(name)).map(describe),
      packageName,
    })
  }
  const exit = await cargo.exit.finally(() => closeSync(stdout))
  if (exit.code !== 0)
    throw new EndedEarly('Cargo could not build or list the tests; nothing was run or recorded.', exit)
  if ([...binaries.values()].filter(({kind}) => kind !== 'doc').length < artifacts().size) {
    throw new InputError(
      'Cargo starts the tests through a runner of your own, so samples cannot choose among them.',
      'Use cargo nextest run, or put that program before cargo in the command.',
    )
  }
  return binaries
}

function describerOf({packageName}: Program, target: Target): (name: string) => Found {
  const fileOf = sourceFinder(target.source)
  return (name) => ({name, id: `${binaryId(packageName, target)}::${name}`, bareId: name, file: fileOf(name)})
}

/** The name holds a line number, and rustdoc cannot be told to run just one. So the unit is the file. */
function docTest({packageName, cwd}: Program, name: string): Found {
  const file = docFile(name)
  return {name, id: `${packageName}::doc/${file.replaceAll('\\', '/')}`, file: path.resolve(cwd, file)}
}

export function docFile(name: string): string {
  return name.replace(/ - .*/, '')
}

/** The test binaries, by path. */
function readArtifacts(file: string): Map<string, Artifact> {
  const artifacts = new Map<string, Artifact>()
  for (const [line] of readFileSync(file, 'utf8').matchAll(/^\{"reason":"compiler-artifact".*/gm)) {
    const message: unknown = JSON.parse(line)
    const [executable, manifest = ''] = [textField(message, 'executable'), textField(message, 'manifest_path')]
    if (executable && field(field(message, 'profile'), 'test'))
      artifacts.set(executable, {manifest, target: readTarget(field(message, 'target'))})
  }
  return artifacts
}
