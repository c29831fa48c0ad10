import {InputError} from '../../errors'
import {converse, hookFile} from '../conversation'
import type {Adapter} from '../runner'

export const playwright: Adapter = (context) => {
  const {invocation, dryRun} = context
  const hook = hookFile('playwright/hook')
  if (process.env.PW_TEST_REPORTER || invocation.env.PW_TEST_REPORTER) {
    throw new InputError(
      'PW_TEST_REPORTER is set, and samples needs that variable for its own reporter.',
      "Name your reporter in Playwright's config or with --reporter instead.",
    )
  }
  // The option takes the place of the user's reporters, so a dry run writes no report. The variable adds to them.
  const launch = dryRun
    ? {command: invocation.with('--list', `--reporter=${hook}`), notes: {dryRun}}
    : {command: invocation.with(), env: {PW_TEST_REPORTER: hook}}
  return converse(context, launch, ['test'])
}
