import type {Event} from '../../log/events'
import type {EventEntry} from '../types'
import {isoTime} from './state'

export function toEventEntry({id, time, clock, type, body}: Event): EventEntry {
  return {id, time: isoTime(time), clock, type, body}
}
