import {pathToFileURL} from 'node:url'
import {expect, onTestFinished, test} from 'vitest'
import {BROWSERS, launchBrowser} from '../support/browser'
import {library, names} from '../support/library'
import {Sandbox} from '../support/sandbox'
import {need} from '../support/toolchains'

const DAY = 86_400_000

async function openPage(box: Sandbox, context) {
  need(BROWSERS, context)
  await box.run('inspect --html out/page.html')
  const browser = await launchBrowser()
  onTestFinished(() => browser.close())
  const page = await browser.newPage({offline: true})
  const trouble = []
  page.on('pageerror', (error) => trouble.push(error)).on('console', (message) => trouble.push(message.text()))
  page.on('request', (request) => request.isNavigationRequest() || trouble.push(request.url()))
  await page.goto(pathToFileURL(box.path('out/page.html')).href)
  onTestFinished(() => expect(trouble).toEqual([]))
  return page
}

test('shows the figures, the moving band, coverage and a searchable table, in light and dark', async (context) => {
  const box = new Sandbox()
  const samples = library({db: box.db})
  const tests = names(6).flatMap((file) => names(10).map((name) => `${file}.py::${name}`))
  for (let night = 0; night < 6; night++) {
    const outcome = (id) => (night === 5 && id === 't06.py::t03' ? {outcome: 'failed', durationMs: 9000} : {})
    samples.night({tests, limit: 20, now: Date.now() - (5.5 - night) * DAY}, outcome)
  }
  const page = await openPage(box, context)
  expect(await page.locator('dd.figure').allTextContents()).toEqual(['100%', '2d 12h', '✗ 1', '0', '4 runs', '100%'])

  const marks = await page.locator('#heat-map g > title').allTextContents()
  expect(marks.map((text) => /Run (\d).* in t0(\d)/.exec(text).slice(1).join(':')).join(' ')).toBe(
    '1:1 1:2 2:3 2:4 3:5 3:6 4:1 4:2 5:3 5:4 6:5 6:6',
  )
  expect(await page.locator('#heat-map .cross').count()).toBe(1)
  expect((await page.locator('#coverage .week').getAttribute('d')).match(/[\d.]+(?=[Lh])/g)).toEqual([
    '130',
    '70',
    '10',
    '10',
    '10',
    '10',
  ])

  const shown = () => page.locator('tbody td:first-child').allTextContents()
  expect(await shown()).toHaveLength(50)
  await page.click('#more')
  expect(await shown()).toHaveLength(60)
  await page.fill('#search', 'T02.py t07')
  expect(await shown()).toEqual(['t02.py::t07'])
  await page.fill('#search', '')
  await page.click('th >> text=Test')
  expect((await shown())[0]).toBe('t01.py::t01')
  await page.selectOption('#outcome', {label: 'Failing'})
  expect(await page.locator('tbody td').allTextContents()).toEqual(['t06.py::t03', '✗ failed', '12h', '1s', '2', '1'])

  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor')
  const light = await background()
  await page.emulateMedia({colorScheme: 'dark'})
  expect(await background()).not.toBe(light)
})

test('ids stay text in the terminal, in Markdown and on the page', async (context) => {
  const box = new Sandbox()
  const hostile = [
    '</script><img src=x onerror=alert(1)>',
    'a | b',
    '`code` *bold* [link](x)',
    '\x1b[31mred\x1b]0;title\x07',
    '<!--<script>',
  ]
  const escaped = hostile.with(3, '\\x1b[31mred\\x1b]0;title\\x07')
  await box.record(hostile.map((id) => ({id, outcome: 'failed'})))
  for (const view of ['summary', 'tests']) {
    const {stdout} = await box.run(`inspect ${view}`)
    for (const id of escaped) expect(stdout).toContain(id)
    const markdown = (await box.run(`inspect ${view} --markdown`)).stdout
    for (const text of ['&lt;/script&gt;&lt;img', 'a \\| b', '\\`code\\` \\*bold\\* \\[link\\](x)', '\\\\x1b\\[31mred'])
      expect(markdown).toContain(text)
    expect(stdout + markdown).not.toContain('\x1b')
  }
  const page = await openPage(box, context)
  expect(await page.locator('tbody td:first-child').allTextContents()).toEqual(escaped)
  expect(await page.locator('img').count()).toBe(0)
  expect(await page.locator('#heat-map .name').allTextContents()).toContain('<!--<script>')
})
