// The charts, as SVG. Shape and text carry what colour does: a bar's height, a cross, a dash pattern, a label.
import {count, digits} from '../../text'
import {type Run} from '../../views/rows'
import type {Column, History, Point, Row} from '../queries/history'
import {isoTime} from '../queries/state'
import {shortTime} from '../text/style'
import {html, type Html} from './markup'

const WIDTH = 1040
const LABEL_CHARACTERS = 30
const AXIS = 38
const LABEL_HEIGHT = 15

function when({reportedAt, startedAt}: Run): string {
  return shortTime(isoTime(reportedAt ?? startedAt))
}

/** Run numbers and their dates along the bottom, for about eight of the runs. */
function runAxis(runs: readonly Run[], xOf: (index: number) => number, y: number): Html[] {
  const step = Math.ceil(runs.length / 8)
  const isOneDay = new Set(runs.map((run) => when(run).slice(0, 10))).size === 1
  return [...runs.entries()]
    .filter(([index]) => (runs.length - 1 - index) % step === 0)
    .map(
      ([index, run]) =>
        html`<g text-anchor="middle"><text x="${xOf(index)}" y="${y + 17}">run ${run.number ?? ''}</text><text x="${xOf(index)}" y="${y + 32}">${isOneDay ? when(run).slice(11) : when(run).slice(0, 10)}</text></g>`,
    )
}

export function heatMap({rows, columns, unit}: History): Html {
  const label = ({first}: Row): string =>
    first.length > LABEL_CHARACTERS ? `…${first.slice(1 - LABEL_CHARACTERS)}` : first
  const left = 16 + 7 * Math.max(3, ...rows.map((row) => label(row).length))
  const width = (WIDTH - left - 30) / columns.length
  const height = Math.max(9, Math.min(22, Math.floor(540 / rows.length)))
  const labelEvery = Math.ceil(LABEL_HEIGHT / height)
  const bottom = rows.length * height

  const field = ({listedAfter}: Row, index: number): Html | false => {
    const from = columns.findIndex(({run, cells}) => (run.number ?? 0) > listedAfter || cells[index]?.ran)
    return (
      from >= 0 &&
      html`<rect class="field" x="${left + from * width}" y="${index * height}" width="${(columns.length - from) * width - 1}" height="${height - 1}"/>`
    )
  }
  const cell = ({run, cells}: Column, x: number, row: Row, index: number): Html | false => {
    const {ran = 0, failed = 0} = cells[index] ?? {}
    if (ran === 0) return false
    const y = index * height
    const share = Math.min(1, ran / row.tests)
    const filled = Math.max(1.5, share * (height - 1))
    const names = row.first === row.last ? row.first : `${row.first} to ${row.last}`
    const [middle, reach] = [x + (width - 1) / 2, Math.min(5, height / 2 - 1.5)]
    return html`<g><title>Run ${run.number ?? ''}, ${when(run)}: ${digits(ran)} of ${count(row.tests, 'test')} ran${failed > 0 && `, ${digits(failed)} failed`} in ${names}</title>${
      failed > 0
        ? html`<rect class="failed" x="${x}" y="${y}" width="${width - 1}" height="${height - 1}"/><path class="cross" d="M${middle - reach} ${y + (height - 1) / 2 - reach}l${2 * reach} ${2 * reach}m0 ${-2 * reach}l${-2 * reach} ${2 * reach}"/>`
        : html`<rect class="ran" x="${x}" y="${y + height - 1 - filled}" width="${width - 1}" height="${filled}"/>`
    }</g>`
  }
  return html`<svg id="heat-map" viewBox="0 0 ${WIDTH} ${bottom + AXIS}" role="img" aria-label="Which ${unit}s ran in each of the last ${count(columns.length, 'run')}">
    ${rows.map(field)}
    ${rows.map((row, index) => index % labelEvery === 0 && html`<text class="name" text-anchor="end" x="${left - 8}" y="${(index + 0.5) * height + 4}">${label(row)}</text>`)}
    ${columns.map((column, place) => rows.map((row, index) => cell(column, left + place * width, row, index)))}
    ${runAxis(
      columns.map(({run}) => run),
      (index) => left + (index + 0.5) * width,
      bottom,
    )}
  </svg>`
}

export function coverageChart(points: readonly Point[]): Html {
  const [left, top, height] = [46, 10, 180]
  const right = WIDTH - 44
  const xOf = (index: number): number =>
    left + (points.length === 1 ? 0.5 : index / (points.length - 1)) * (right - left)
  const yOf = (share: number): number => top + (1 - share) * height
  const line = (period: keyof Point['coverage']): Html => {
    const steps = points.map(
      ({coverage, tests}, index) =>
        html`${index === 0 ? 'M' : 'L'}${xOf(index)} ${yOf(coverage[period] / (tests || 1))}`,
    )
    return html`<path class="line ${period}" d="${steps}h0.1"/>`
  }
  return html`<svg id="coverage" viewBox="0 0 ${WIDTH} ${top + height + AXIS}" role="img" aria-label="The share of the suite that had run lately, after each run">
    ${[0, 0.25, 0.5, 0.75, 1].map((share) => html`<path class="grid" d="M${left} ${yOf(share)}H${right}"/><text text-anchor="end" x="${left - 8}" y="${yOf(share) + 4}">${share * 100}%</text>`)}
    ${line('month')}${line('week')}${line('day')}
    ${runAxis(
      points.map(({run}) => run),
      xOf,
      top + height,
    )}
  </svg>`
}
