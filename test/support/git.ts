// A git remote, by path and over HTTP on loopback, and fresh clones of it.
import {execFileSync, spawn} from 'node:child_process'
import {once} from 'node:events'
import {createServer} from 'node:http'
import {Sandbox} from './sandbox'

export const REF = 'refs/samples/log'
const IDENTITY = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com']

export function git(box: Sandbox, ...args: string[]) {
  return execFileSync('git', [...IDENTITY, ...args], {cwd: box.root, encoding: 'utf8', stdio: 'pipe'}).trim()
}

export class Origin extends Sandbox {
  constructor(files: Record<string, string> = {README: ''}) {
    super()
    git(this, 'init', '--bare', '--initial-branch=main')
    const first = new Sandbox(files)
    git(first, 'init', '--initial-branch=main')
    this.commit(first)
  }

  commit(box: Sandbox, ref = 'refs/heads/main') {
    git(box, 'add', '--all')
    git(box, 'commit', '--message=Change')
    git(box, 'push', '--force', this.root, `HEAD:${ref}`)
  }

  /** As a CI job has it. */
  clone() {
    const box = new Sandbox()
    git(box, 'clone', '--depth=1', `file://${this.root}`, '.')
    return box
  }

  get tip() {
    return git(this, 'for-each-ref', '--format=%(objectname)', REF)
  }

  /** The password `write` may push, and `read` may fetch. With `hangs`, no request is answered. */
  async serve({onTestFinished}, hangs = false) {
    const server = createServer((request, response) => {
      if (hangs) return
      const password = atob(request.headers.authorization?.split(' ')[1] ?? '').split(':')[1]
      if (!password) return response.writeHead(401, {'WWW-Authenticate': 'Basic'}).end()
      if (password !== 'write' && (password !== 'read' || request.url.includes('receive-pack')))
        return response.writeHead(403).end()
      const [PATH_INFO, QUERY_STRING] = request.url.split('?')
      const env = {
        ...{PATH: process.env.PATH, GIT_PROJECT_ROOT: this.root, GIT_HTTP_EXPORT_ALL: '1', REMOTE_USER: 'job'},
        ...{PATH_INFO, QUERY_STRING, REQUEST_METHOD: request.method, CONTENT_TYPE: request.headers['content-type']},
      }
      const backend = spawn('git', ['http-backend'], {env})
      request.pipe(backend.stdin.on('error', () => {}))
      // The backend writes its own headers.
      response.socket.write('HTTP/1.0 200 OK\r\n')
      backend.stdout.pipe(response.socket)
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => server.close().closeAllConnections())
    return `127.0.0.1:${server.address().port}`
  }
}
