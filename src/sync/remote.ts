// The files under our ref on a git remote.
import type {Git} from './git'

export const REF = 'refs/samples/log'

export type Files = Map<string, Buffer>

export class Remote {
  /** The commit that was last fetched; undefined if the remote has no such ref. */
  tip?: string
  private readonly blobs = new Map<string, Buffer>()

  /** `name` is a remote's name, URL or path. */
  constructor(
    private readonly git: Git,
    private readonly name: string,
  ) {}

  /** Undefined if there is no such ref. Other refs of the family come along, so that a missing one is no error. */
  async fetch(): Promise<Files | undefined> {
    const flags = ['--progress', '--prune', '--no-tags', '--no-recurse-submodules']
    await this.git.run(['fetch', ...flags, '--', this.name, `+${REF}*:${REF}*`])
    const refs = await this.git.text(['for-each-ref', '--format=%(objectname) %(objecttype) %(refname)', REF])
    const [tip, type, name] = refs.split(/\s/)
    this.tip = tip || undefined
    if (!tip) return undefined
    return type === 'commit' && name === REF ? this.read(tip) : new Map()
  }

  /**
   * Adds `files` to the remote's, or puts them in their place, unless its ref has moved since the last fetch.
   * The commit follows the last one, or else begins the history anew.
   */
  async push(files: Files, {replaces, keepsHistory}: {replaces: boolean; keepsHistory: boolean}): Promise<void> {
    const script = [
      'commit refs/next\n',
      `committer samples <> ${Math.floor(Date.now() / 1000)} +0000\n`,
      'data 12\nsamples log\n',
      keepsHistory && this.tip ? `from ${this.tip}\n` : '',
      replaces ? 'deleteall\n' : '',
      ...[...files].flatMap(([name, bytes]) => [`M 644 inline ${name}\ndata ${bytes.length}\n`, bytes, '\n']),
    ]
    await this.git.run(['fast-import', '--quiet', '--force'], Buffer.concat(script.map((part) => Buffer.from(part))))
    const flags = ['--progress', '--no-verify', '--no-signed', '--no-follow-tags', '--no-recurse-submodules']
    const lease = `--force-with-lease=${REF}:${this.tip ?? ''}`
    await this.git.run(['push', ...flags, lease, '--', this.name, `refs/next:${REF}`])
  }

  private async read(commit: string): Promise<Files> {
    const tree = await this.git.text(['ls-tree', '-r', '-z', '--full-tree', commit])
    const entries = [...tree.matchAll(/\d+ blob (\w+)\t([^\0]*)\0/g)].map(([, id = '', name = '']) => ({id, name}))
    const wanted = [...new Set(entries.map(({id}) => id).filter((id) => !this.blobs.has(id)))]
    const output = await this.git.run(['cat-file', '--batch'], wanted.map((id) => `${id}\n`).join(''))
    let at = 0
    for (const id of wanted) {
      const start = output.indexOf('\n', at) + 1
      const size = Number(output.toString('latin1', at, start).split(' ')[2])
      this.blobs.set(id, output.subarray(start, start + size))
      at = start + size + 1
    }
    return new Map(entries.map(({id, name}) => [name, this.blobs.get(id) ?? Buffer.alloc(0)]))
  }
}
