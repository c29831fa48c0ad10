// Finds and signals all that a runner has started. Runners stay in our process group, so that a CI service which
// kills the group gets them too, and so they cannot be signalled as a group of their own.
import {spawnSync} from 'node:child_process'
import {existsSync, readdirSync, readFileSync} from 'node:fs'
import {errorCode} from '../../errors'

interface Entry {
  pid: number
  parent: number
  marked: boolean
}

/** The live processes among `roots` and their descendants, and on Linux all with `marker` in their environment. */
export function processTree(roots: Iterable<number>, marker: string): number[] {
  if (process.platform === 'win32') return [...roots]
  const table = existsSync('/proc/self/stat') ? fromProc(marker) : fromPs()
  const wanted = new Set(roots)
  const tree = new Set(table.filter(({pid, marked}) => marked || wanted.has(pid)).map(({pid}) => pid))
  for (const member of tree) for (const {pid, parent} of table) if (parent === member) tree.add(pid)
  return [...tree]
}

export function signalAll(pids: readonly number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    if (process.platform === 'win32')
      spawnSync('taskkill', ['/pid', String(pid), '/t', ...(signal === 'SIGKILL' ? ['/f'] : [])])
    else unlessGone(() => process.kill(pid, signal))
  }
}

function fromProc(marker: string): Entry[] {
  return readdirSync('/proc').flatMap((name) => {
    const stat = /^\d+$/.test(name) ? unlessGone(() => readFileSync(`/proc/${name}/stat`, 'latin1')) : undefined
    const [state, parent] = stat?.slice(stat.lastIndexOf(')') + 2).split(' ') ?? []
    if (state === undefined || state === 'Z') return []
    const marked = unlessGone(() => readFileSync(`/proc/${name}/environ`))?.includes(marker) ?? false
    return {pid: Number(name), parent: Number(parent), marked}
  })
}

function fromPs(): Entry[] {
  const {stdout} = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'stat='], {encoding: 'utf8'})
  return [...stdout.matchAll(/(\d+) +(\d+) +[^Z ]/g)].map(([, pid, parent]) => ({
    pid: Number(pid),
    parent: Number(parent),
    marked: false,
  }))
}

/** A process can end at any moment, or belong to another user. */
function unlessGone<T>(act: () => T): T | undefined {
  try {
    return act()
  } catch (error) {
    if (['ENOENT', 'ESRCH', 'EACCES', 'EPERM'].includes(errorCode(error))) return undefined
    throw error
  }
}
