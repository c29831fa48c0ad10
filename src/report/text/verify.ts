import {count} from '../../text'
import type {Verification} from '../types'
import type {Block} from './blocks'

export function verifyBlocks({ok, events, problems}: Verification): Block[] {
  if (ok) return [{kind: 'note', text: `Sound: the file, ${count(events, 'event')} and the views all agree.`}]
  return [
    {kind: 'title', text: `Found ${count(problems.length, 'problem')}`},
    ...problems.map((text): Block => ({kind: 'note', text})),
    {
      kind: 'note',
      text: 'To carry what is sound into a new file, move this one aside and run: samples merge --overwrite-broken-db MOVED_FILE',
    },
  ]
}
