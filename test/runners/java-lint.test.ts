// The linter of the Java hooks is javac, which needs each build tool's libraries.
import {readdirSync, realpathSync} from 'node:fs'
import path from 'node:path'
import {expect, test} from 'vitest'
import {PROJECT, Sandbox} from '../support/sandbox'
import {need} from '../support/toolchains'

const filesIn = (folder: string, ending: string) =>
  readdirSync(folder, {recursive: true, encoding: 'utf8'})
    .filter((name) => name.endsWith(ending))
    .map((name) => path.join(folder, name))

test.for([
  ['maven', 'mvn'],
  ['gradle', 'gradle'],
])('the hook of %s is Java 8, and has no warning', async ([runner, program], context) => {
  const jars = filesIn(path.join(realpathSync(need(program, context)), '../../lib'), '.jar')
  const sources = ['jvm', runner].flatMap((folder) => filesIn(`${PROJECT}/src/runners/${folder}/hook`, '.java'))
  const lint = ['-Xlint:all,-options,-path,-classfile', '-Werror', '--release', '8', '-proc:none']
  const {code, stderr} = await new Sandbox().exec(['javac', ...lint, '-cp', jars.join(':'), '-d', '.', ...sources])
  expect(code, stderr).toBe(0)
})
