// Runs git in a repository of our own, which is thrown away afterwards. The user's is only read, for its settings.
import {spawn} from 'node:child_process'
import {mkdtempSync, rmSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {formatDuration} from '../duration'
import {errorMessage} from '../errors'

/** The settings by which a clone reaches its remotes. */
const ACCESS =
  /^(remote\..+\.(url|pushurl|proxy\w*|uploadpack|receivepack)|(https?|url|credential|protocol|ssh)\..+|core\.(sshcommand|askpass|gitproxy))$/
/** Variables that would point git back at the user's repository, as they do inside a hook. */
const OF_A_REPOSITORY =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|NAMESPACE)$/

export class GitError extends Error {
  constructor(
    message: string,
    readonly hasHung = false,
  ) {
    super(message)
  }
}

export class Git {
  private readonly folder = mkdtempSync(path.join(tmpdir(), 'samples-sync-'))
  private env: NodeJS.ProcessEnv = {...process.env, GIT_TERMINAL_PROMPT: '0', GCM_INTERACTIVE: 'never', LC_ALL: 'C'}

  /** A git that says nothing for `patienceMs` is taken to hang. */
  constructor(
    private cwd: string,
    private readonly patienceMs: number,
  ) {}

  /** Makes our repository, and lends it the access of the clone that `cwd` is in, if it is in one. */
  async init(remote: string): Promise<void> {
    const clone = await this.text(['rev-parse', '--show-object-format', '--show-toplevel']).catch(() => '')
    const [format = 'sha1', top = this.cwd] = clone.split('\n').filter(Boolean)
    const theirs = await this.settings()
    this.env = Object.fromEntries(Object.entries(this.env).filter(([name]) => !OF_A_REPOSITORY.test(name)))
    this.env.GIT_DIR = this.folder
    await this.run(['init', '--bare', '--quiet', '--template=', `--object-format=${format}`])

    const ours = await this.settings()
    const lent = theirs.filter((entry) => ACCESS.test(entry.split('\n', 1)[0] ?? '') && !ours.includes(entry))
    // In the environment, a token is neither written to a file nor shown in a list of processes.
    let count = Number(this.env.GIT_CONFIG_COUNT ?? 0)
    for (const entry of [...lent, 'gc.auto\n0', 'maintenance.auto\nfalse', 'fetch.unpackLimit\n1']) {
      const [key, ...value] = entry.split('\n')
      this.env[`GIT_CONFIG_KEY_${count}`] = key
      this.env[`GIT_CONFIG_VALUE_${count++}`] = value.length > 0 ? value.join('\n') : 'true'
    }
    this.env.GIT_CONFIG_COUNT = String(count)
    // The path of a named remote counts from the top of the clone.
    this.cwd = theirs.some((entry) => entry.startsWith(`remote.${remote}.url\n`)) ? top : process.cwd()
  }

  async text(args: string[], input?: Buffer | string): Promise<string> {
    return (await this.run(args, input)).toString()
  }

  run(args: string[], input: Buffer | string = ''): Promise<Buffer> {
    // With no terminal of its own, ssh cannot prompt either.
    const child = spawn('git', args, {cwd: this.cwd, env: this.env, detached: process.platform !== 'win32'})
    const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []]
    return new Promise<Buffer>((resolve, reject) => {
      const timer = setTimeout(
        () => {
          if (process.platform === 'win32' || !child.pid) child.kill()
          else process.kill(-child.pid, 'SIGKILL')
          reject(new GitError(`git ${args[0]} got no answer for ${formatDuration(this.patienceMs)}`, true))
        },
        Math.min(this.patienceMs, 2 ** 31 - 1),
      )
      const keepIn = (chunks: Buffer[]) => (chunk: Buffer) => void (chunks.push(chunk) && timer.refresh())
      child.stdout.on('data', keepIn(stdout))
      child.stderr.on('data', keepIn(stderr))
      child.stdin.on('error', () => {}).end(input) // Its exit code says why it did not read.
      child.once('error', (error) => reject(new GitError(`cannot start git: ${errorMessage(error)}`)))
      child.once('close', (code) => {
        clearTimeout(timer)
        if (code === 0) resolve(Buffer.concat(stdout))
        else reject(new GitError(complaint(Buffer.concat(stderr).toString())))
      })
    })
  }

  close(): void {
    rmSync(this.folder, {recursive: true, force: true})
  }

  /** Each is a key, a newline and a value. */
  private async settings(): Promise<string[]> {
    return (await this.text(['config', '--list', '--null'])).split('\0').filter(Boolean)
  }
}

/** What git has said, without its progress and its advice. */
function complaint(stderr: string): string {
  const lines = stderr.split(/[\r\n]+/).map((line) => line.trim())
  const told = lines.filter(
    (line) =>
      line && !/^(hint:|To |Please make sure|and the repos)|objects:|deltas:|^(remote: )?(Total|Delta)/.test(line),
  )
  return withoutPassword(told.slice(0, 4).join(' ').replace(/\.$/, '')) || 'git failed'
}

export function withoutPassword(text: string): string {
  return text.replace(/(?<=\w:\/\/)[^\s/]*@/g, '***@')
}
