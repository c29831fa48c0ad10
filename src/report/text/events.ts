import type {Event} from '../../log/events'
import {groupBy, sum} from '../../collections'
import {formatDuration} from '../../duration'
import {shardName} from '../../suite/shard'
import {count, digits} from '../../text'
import {isoTime} from '../queries/state'
import {type Block, table} from './blocks'
import {shortTime} from './style'

export function eventsBlocks(events: readonly Event[]): Block[] {
  const rows = events.map((event) => [
    event.id.slice(0, 10),
    shortTime(isoTime(event.time)),
    event.type,
    describe(event),
  ])
  return [
    table([{name: 'Event'}, {name: 'Time (UTC)'}, {name: 'Type'}, {name: 'What', kind: 'long'}], rows, 'No events.'),
  ]
}

function describe(event: Event): string {
  switch (event.type) {
    case 'tests-discovered':
    case 'tests-retired':
    case 'tests-pruned':
    case 'footprints-learnt':
      return count(event.body.tests.length, 'test')
    case 'successes-reset':
      return count(
        sum(event.body.tests, (row) => row[2] ?? 1),
        'test',
      )
    case 'files-changed': {
      const paths = event.body.digests.map(([path]) => path)
      return paths.length > 3 ? count(paths.length, 'file') : paths.join(', ')
    }
    case 'sources-changed':
      return count(event.body.digests.length, 'source')
    case 'run-planned': {
      const {planned, estimateMs, shard} = event.body
      return `${count(planned, 'test')}, about ${formatDuration(estimateMs)}${shard ? `, shard ${shardName(shard)}` : ''}`
    }
    case 'results-recorded': {
      const entries = [...groupBy(event.body.tests, (row) => row[2])]
      return entries.map(([entry, rows]) => `${digits(rows.length)} ${entry}`).join(', ') || 'end of the run'
    }
    case 'log-compacted':
      return `stands for ${count(event.body.lineage.at(-1)?.events ?? 0, 'event')}`
  }
}
