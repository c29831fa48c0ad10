// One page that needs nothing else: no network, no fonts, no files beside it.
import {createHash} from 'node:crypto'
import {memoize} from '../../collections'
import {formatAge, formatDuration} from '../../duration'
import {isFailure, isSuccess} from '../../suite/model'
import {count, digits, printable} from '../../text'
import {isFlaky, measuredMs, waitMs} from '../../views/health'
import {isSilent, type Test} from '../../views/rows'
import {gatherHistory, type History} from '../queries/history'
import {isoTime, type State} from '../queries/state'
import {summarise} from '../queries/summary'
import {percent, shortTime} from '../text/style'
import {describeForecast} from '../text/summary'
import type {Summary} from '../types'
import {coverageChart, heatMap} from './charts'
import {embeddedJson, html, Html} from './markup'
import {STYLE} from './style'
import {showTable, type TableData, type TableRow} from './table'

const SCRIPT = `(${showTable.toString()})()`
/** Even if some text were to get past the escaping, no script but ours could run, and nothing could be fetched. */
const POLICY = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`

export function renderPage(state: State, name: string): string {
  const summary = summarise(state)
  const history = gatherHistory(state)
  const {tests, runs, lastRunAt, forecast} = summary
  const lastRun = lastRunAt ? `, the last ${formatAge(Date.parse(lastRunAt), state.now)}` : ''
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${name}: test rotation</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<h1>${name}: test rotation</h1>
<p>${count(tests, 'test')} and ${count(runs, 'run')}${lastRun}, as of ${shortTime(isoTime(state.now))} UTC. ${forecast !== null && `A lap a week ${describeForecast(forecast).weekly}.`}</p>
<dl>${figures(summary)}</dl>
${history.columns.length > 0 && history.rows.length > 0 && charts(history)}
<section>
<h2>Tests</h2>
<form>
<input id="search" type="search" placeholder="Search by id" aria-label="Search by id">
<select id="outcome" aria-label="Outcome">
${Object.entries({All: '', Failing: '✗', Flaky: 'flaky', 'Never run': 'never', Skipped: 'skipped'}).map(([label, value]) => html`<option value="${value}">${label}</option>`)}
</select>
<output></output>
</form>
<table>
<thead><tr>${['Test', 'Outcome', 'Waiting', 'Takes', 'Runs', 'Failures'].map((label) => html`<th><button>${label}</button></th>`)}</tr></thead>
<tbody></tbody>
</table>
<button id="more" hidden>Show more</button>
<noscript><p>The table needs JavaScript.</p></noscript>
</section>
<script id="data" type="application/json">${embeddedJson(tableData(state))}</script>
<script>${new Html(SCRIPT)}</script>
</body>
</html>
`.source
}

function figures({tests, coverage, longestWait, failing, flaky, neverRun, silent, forecast, lap}: Summary): Html[] {
  const figure = (label: string, value: string, detail: string, isBad = false): Html =>
    html`<div><dt>${label}</dt><dd class="figure${isBad && ' bad'}">${value}</dd><dd>${detail}</dd></div>`
  return [
    figure('Ran in the last week', percent(coverage.week, tests), `${percent(coverage.day, tests)} in the last day`),
    figure('Longest wait', longestWait ? formatDuration(longestWait.waitMs) : '-', longestWait?.id.slice(-60) ?? ''),
    figure(
      'Failing',
      `${failing.length > 0 ? '✗ ' : ''}${digits(failing.length)}`,
      `${digits(flaky.length)} flaky`,
      failing.length > 0,
    ),
    figure(
      'Never run',
      digits(neverRun),
      silent.length > 0 ? `${digits(silent.length)} asked for in vain` : `of ${count(tests, 'test')}`,
    ),
    figure(
      'A lap takes',
      forecast ? count(forecast.runsPerLap, 'run') : '-',
      forecast ? describeForecast(forecast).terms : 'no durations yet',
    ),
    figure(
      lap ? `Lap ${lap.number}` : 'Lap',
      lap ? percent(lap.done, lap.total) : '-',
      lap ? `${digits(lap.done)} of ${count(lap.total, 'test')}` : 'nothing planned yet',
    ),
  ]
}

function charts(history: History): Html {
  const {rows, unit, points} = history
  const key = (shape: Html, label: string): Html =>
    html`<span class="key"><svg viewBox="0 0 28 12" aria-hidden="true">${shape}</svg>${label}</span>`
  const line = (period: string): Html => key(html`<path class="line ${period}" d="M4 6H24"/>`, period)
  return html`<section>
<h2>The rotation</h2>
<p>Each column is a run, and each row ${rows.some(({first, last}) => first !== last) ? `a stretch of ${unit}s` : `a ${unit}`}.
${key(html`<rect class="ran" x="8" width="20" height="12"/>`, 'all ran')}
${key(html`<rect class="field" x="8" width="20" height="12"/><rect class="ran" x="8" y="8" width="20" height="4"/>`, 'some ran')}
${key(html`<rect class="field" x="8" width="20" height="12"/>`, 'waited')}
${key(html`<rect class="failed" x="8" width="20" height="12"/><path class="cross" d="M14 2l8 8m0-8l-8 8"/>`, 'a failure')}</p>
${heatMap(history)}
</section>
<section>
<h2>Coverage over time</h2>
<p>After each run, the share of the suite that had run in the last ${['day', 'week', 'month'].map(line)}</p>
${coverageChart(points)}
</section>`
}

/** Failing tests first, then by longest wait. */
function tableData({views, now}: State): TableData {
  const words: string[] = []
  const word = memoize((text: string) => words.push(text) - 1)
  const rank = (test: Test): number => (isFailure(test.outcome) ? Number.MAX_SAFE_INTEGER : waitMs(test, now))
  const rows = views
    .listed()
    .sort((a, b) => rank(b) - rank(a))
    .map((test): TableRow => {
      const [wait, estimate] = [waitMs(test, now), measuredMs(test)]
      const estimateWord = word(estimate === null ? '-' : formatDuration(estimate))
      return [
        printable(test.id),
        word(verdict(test)),
        wait,
        estimate ?? -1,
        test.runs,
        test.failures,
        word(formatDuration(wait)),
        estimateWord,
      ]
    })
  return {words, rows}
}

function verdict(test: Test): string {
  const mark = isFailure(test.outcome) ? '✗' : isSuccess(test.outcome) ? '✓' : '–'
  return `${mark} ${test.outcome ?? 'never run'}${isFlaky(test) ? ', flaky' : ''}${isSilent(test) ? ', never reports' : ''}`
}
