// GitHub Actions shows on a job's page what its steps append to a file.
import {appendFileSync} from 'node:fs'
import {errorMessage} from '../errors'
import type {Project} from '../operations/project'
import {renderMarkdown} from '../report/markdown'
import {withState} from '../report/queries/state'
import {summarise} from '../report/queries/summary'
import type {Block} from '../report/text/blocks'
import {summaryBlocks} from '../report/text/summary'
import type {Settings} from '../settings/settings'
import {warn} from './terminal'

/** `lines` are those with which the run has ended. */
export function addToJobSummary(lines: readonly string[], {store}: Project, settings: Settings): void {
  const file = process.env.GITHUB_STEP_SUMMARY
  if (!file) return
  try {
    const now = Date.now()
    const notes = lines.map((text): Block => ({kind: 'note', text}))
    const state = withState(store, {settings, now}, (state) => summaryBlocks(summarise(state), now))
    appendFileSync(file, `\n${renderMarkdown([{kind: 'title', text: 'samples'}, ...notes, ...state])}`)
  } catch (error) {
    warn(`Cannot add to the job's summary: ${errorMessage(error)}`)
  }
}
