import {expect, test} from 'vitest'
import {lines, Sandbox, samples} from '../support/sandbox'

test.each(['16.20.2', '20.18.3'])('Node %s is told that it is too old', async (version) => {
  const box = new Sandbox({'old.js': `Object.defineProperty(process.versions, 'node', {value: '${version}'})`})
  expect(await box.attempt('inspect', {env: {NODE_OPTIONS: '--require ./old.js'}})).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(`Node.js ${version}, which is too old.\n.*20.19 or later`),
  })
})

test('a mistyped command gets a suggestion', async () => {
  expect(await new Sandbox().attempt('inspcet')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Did you mean "samples inspect"?'),
  })
})

test('bash completes commands, flags and their values, and leaves the rest to file names', async () => {
  const box = new Sandbox()
  box.write({'completion.sh': (await box.run('completion')).stdout})
  const script = `. ./completion.sh
    COMP_LINE="$*" COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    COMP_POINT=\${#COMP_LINE}
    _samples; printf '%s\\n' "\${COMPREPLY[@]}"`
  const offers = async (line) => lines((await box.exec(['bash', '-c', script, 'bash', ...line.split(' ')])).stdout)

  expect((await offers('samples p')).sort()).toEqual(['plan', 'prune'])
  expect(await offers('samples plan --limit 3 --no-p')).toEqual(['--no-prune'])
  expect(await offers('samples run --order ')).toEqual(['rotation', 'risk'])
  expect(await offers('samples inspect t')).toEqual(['tests', 'test'])
  expect(await offers('samples inspect tests --only fa')).toEqual(['failing'])
  expect(await offers('samples inspect --db ')).toEqual([])
  expect(await offers('samples run -- pytest --')).toEqual([])
})

test.each([
  ['plan --budgte 5m', 'Did you mean --budget?'],
  ['plan --json --limt=5', 'Did you mean --limit?'],
  ['run pytest -q', 'must follow "--"'],
  ['completion zsh', 'Unexpected argument: zsh\n'],
  ['inspect --only failing', 'inspect tests, inspect files'],
  ['inspect --as-of 2026-11-31', 'cannot be "2026-11-31"'],
])('"samples %s" is shown the way out', async (args, text) => {
  expect(await new Sandbox().attempt(args)).toMatchObject({code: 2, stdout: '', stderr: expect.stringContaining(text)})
})

test('"samples help" is --help', async () => {
  expect((await new Sandbox().run('help run')).stdout).toContain('--hard-timeout')
})

test('the exit code stands when nothing reads stderr any more', async () => {
  const box = new Sandbox({'text.db': 'hello'})
  const {child, done} = box.start(samples('inspect --db text.db'))
  child.stderr.destroy()
  expect((await done).code).toBe(3)
})
