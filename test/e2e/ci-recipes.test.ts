// Plays the recipes of docs/ci.md: each job in a folder of its own, with caches as the services keep them.
import {chmodSync, cpSync, existsSync, readdirSync, readFileSync, symlinkSync} from 'node:fs'
import {expect, test} from 'vitest'
import {parse} from 'yaml'
import {names} from '../support/library'
import {pytestModule, pytestProject} from '../support/pytest'
import {BIN, PROJECT, Sandbox} from '../support/sandbox'

const page = readFileSync(`${PROJECT}/docs/ci.md`, 'utf8')
// The first two are of the git remote: see init.test.ts.
const recipes = [...page.matchAll(/^```(?:sh|yaml)\n(.*?)^```/gms)].map(([, text]) => text).slice(2)
const SUITE = names(6, 'test_')

class Service {
  readonly storage = new Sandbox()
  readonly ran: string[] = []
  readonly caches: string[] = []
  night = 0

  checkOut() {
    const modules = SUITE.map((name) => [
      `${name}.py`,
      pytestModule([name], name === 'test_01' ? 'assert False' : 'pass'),
    ])
    const box = pytestProject({...Object.fromEntries(modules), 'ci/install.sh': `#!/bin/sh\n`})
    chmodSync(box.path('ci/install.sh'), 0o755)
    symlinkSync(BIN, box.path('ci/samples'))
    box.env = {
      ...box.env,
      PATH: `${box.path('ci')}:${box.env.PATH}`,
      SAMPLES_LIMIT: '3',
      GITHUB_STEP_SUMMARY: 'summary.md',
    }
    return box
  }

  async shell(box: Sandbox, script: string, env = {}, flags = '-ec') {
    const {code, stdout, stderr} = await box.exec(['sh', flags, script], {env})
    this.ran.push(...box.takeLog())
    // The one failure that is meant is that of the test.
    if (code !== 0) expect(stdout, stderr).toContain('FAILED test_01.py')
    return code === 0
  }

  copy(from: string, to: string) {
    if (existsSync(from)) cpSync(from, to, {recursive: true})
  }

  saveCache(box: Sandbox, folder: string, key: string) {
    this.copy(box.path(folder), this.storage.path(`cache-${this.caches.push(key)}`))
  }

  restoreCache(box: Sandbox, folder: string, prefix: string) {
    this.copy(
      this.storage.path(`cache-${this.caches.findLastIndex((key) => key.startsWith(prefix)) + 1}`),
      box.path(folder),
    )
  }

  async github(recipe: string) {
    const values = {'github.run_id': this.night, 'github.run_attempt': 1}
    const {steps} = parse(recipe.replace(/\$\{\{ (\S+) \}\}/g, (_, name) => values[name])).jobs.test
    const box = this.checkOut()
    let ok = true
    for (const {uses = '', run, with: given, if: when} of steps) {
      if (!ok && when !== 'always()') continue
      if (run) ok = (await this.shell(box, run)) && ok
      if (uses.includes('cache/restore')) this.restoreCache(box, given.path, given['restore-keys'])
      if (uses.includes('cache/save') && !this.caches.includes(given.key)) this.saveCache(box, given.path, given.key)
    }
  }

  async gitlab(recipe: string) {
    const {cache, script} = parse(recipe).test
    const box = this.checkOut()
    this.restoreCache(box, cache.paths[0], cache.key)
    const ok = await this.shell(box, script.join('\n'))
    if (ok || cache.when === 'always') this.saveCache(box, cache.paths[0], cache.key)
  }

  async cron(recipe: string) {
    const box = this.checkOut()
    this.restoreCache(box, '.samples', 'disk')
    await this.shell(box, recipe, {}, '-c')
    this.saveCache(box, '.samples', 'disk')
  }
}

const SERVICES = ['cron', 'github', 'gitlab']

test.each(recipes.map((recipe, index) => [index + 1, SERVICES[index], recipe]))(
  'recipe %d, for %s, covers the suite and keeps the failure',
  async (_, kind, recipe) => {
    const service = new Service()
    while (++service.night <= 3 && (service.night <= 2 || new Set(service.ran).size < SUITE.length))
      await service[kind](recipe)
    const box = new Sandbox()
    service.restoreCache(box, '.samples', '')
    expect(readdirSync(box.path('.samples'))).toEqual(['samples.db'])
    expect(await box.json('inspect')).toMatchObject({tests: 6, neverRun: 0, failing: ['test_01.py::test_01']})
    expect((await box.json('inspect tests')).map(({runs}) => runs)).toEqual(
      SUITE.map((name) => service.ran.filter((ran) => ran === name).length),
    )
  },
)

test('the step-by-step recipe does not start the runner on an empty plan', async () => {
  const service = new Service()
  expect(await service.shell(service.checkOut(), recipes[0], {SAMPLES_SHARD: '1/1000'}, '-c')).toBe(true)
  expect(service.ran).toEqual([])
})
