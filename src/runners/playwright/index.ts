import {writeFileSync} from 'node:fs'
import path from 'node:path'
import {hook, converse} from '../conversation'
import type {Adapter} from '../runner'

export const playwright: Adapter = (context) => {
  const {invocation, scratch} = context
  return converse(context, {
    list: {command: invocation.with('--list', `--reporter=${hook('playwright/hook')}`)},
    run(files, rootDir) {
      const list = path.join(scratch, 'test-list.txt')
      writeFileSync(list, files.map((file) => path.relative(String(rootDir), file)).join('\n'))
      // Unlike --reporter, this variable adds to the configured reporters.
      return {command: invocation.with(`--test-list=${list}`), env: {PW_TEST_REPORTER: hook('playwright/hook')}}
    },
    neutral: ['test'],
  })
}
