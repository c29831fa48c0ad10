// Gradle. An init script compiles the hook and hands it the build, so no build file needs an edit.
import path from 'node:path'
import {hookFolder, jvmRunner} from '../jvm'
import {sourcesOf} from '../jvm/classes'
import type {Adapter} from '../runner'

/** The options that may leave out tests of a task. */
const NARROWS = /^(--tests|-[PD]|--(project|system)-prop|-I|--init-script)/

export const gradle: Adapter = (context) => {
  const {invocation, scratch} = context
  // The configuration cache would replay the build without the hook.
  const options = ['--no-configuration-cache', '-Dorg.gradle.unsafe.isolated-projects=false']
  const env = {
    SAMPLES_HOOK_SOURCES: ['jvm', 'gradle'].map(hookFolder).join(path.delimiter),
    SAMPLES_HOOK_CLASSES: path.join(scratch, 'classes'),
  }
  return jvmRunner(context, {
    name: 'Gradle',
    launch: {
      command: invocation.with('--init-script', path.join(hookFolder('gradle'), 'init.gradle'), ...options),
      env,
    },
    covers: (modules) =>
      invocation.args.some((word) => NARROWS.test(word)) ? {} : {wholeFiles: sourcesOf(modules).map(({file}) => file)},
  })
}
