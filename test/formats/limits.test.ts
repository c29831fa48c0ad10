import {appendFileSync, truncateSync} from 'node:fs'
import {expect, test} from 'vitest'
import {junit, reader} from '../support/reading'
import {BIN, Sandbox} from '../support/sandbox'
import {longTest} from '../support/quick'

test.each([
  ['JSON', `${'['.repeat(257)}${']'.repeat(257)}`],
  ['XML', '<testsuite>'.repeat(257)],
  ['TAP', `TAP version 14\n${' '.repeat(4 * 257)}ok 1\n`],
])('%s nested more than 256 deep is refused', async (_, text) => {
  await expect(reader().report(text)).rejects.toThrow('more than 256 deep')
})

test('an id may be 64 KiB and no more', async () => {
  const {list, report} = reader()
  expect((await list('é'.repeat(32_768))).tests).toHaveLength(1)
  await expect(list(`x${'é'.repeat(32_768)}`)).rejects.toThrow('longer than 64 KiB')
  await expect(report(junit(`<testcase name="${'x'.repeat(65_537)}"/>`))).rejects.toThrow('longer than 64 KiB')
})

longTest('more than two million tests are refused', async () => {
  await expect(reader().list('a\n'.repeat(2_000_001))).rejects.toThrow('more than 2,000,000 tests')
})

test.each(['record', 'plan'])('%s refuses a JSON document of more than 256 MiB', async (command) => {
  const box = new Sandbox({big: '[{"id": "'})
  truncateSync(box.path('big'), 256 * 2 ** 20 + 1)
  expect(await box.attempt(`${command} big`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('larger than 256 MiB'),
  })
})

test.each(['<!ENTITY x "expanded">', '<!ENTITY x SYSTEM "secret.txt">'])('%s is never expanded', async (entity) => {
  const {report, box} = reader()
  box.write({'secret.txt': 'expanded'})
  const document = (content) => `<!DOCTYPE testsuite [${entity}]>\n<testsuite>${content}</testsuite>`
  await expect(report(document('<testcase name="&x;"/>'))).rejects.toMatchObject({
    hint: expect.stringContaining('never expanded'),
  })
  expect(await report(document('<testcase name="a">&x;</testcase>'))).toMatchObject([{id: 'a'}])
})

longTest('200 MB of JUnit, mostly captured output, is recorded in under 200 MB of memory', async () => {
  const box = new Sandbox({
    'big.xml': '<testsuite>',
    'peak.cjs': "process.on('exit', () => console.log(process.resourceUsage().maxRSS))",
  })
  const output = 'a line of captured output, 50 bytes in all .......\n'.repeat(1000)
  const append = (text) => appendFileSync(box.path('big.xml'), text)
  for (let index = 0; index < 2000; index++)
    append(
      `<testcase classname="a.long.class.Name" name="test_number_${index}"><system-out>${output}</system-out></testcase>`,
    )
  append('<system-out><![CDATA[')
  for (let index = 0; index < 2000; index++) append(output)
  append(']]></system-out></testsuite>')
  const {stdout, stderr} = await box.exec([process.execPath, '-r', './peak.cjs', BIN, 'record', 'big.xml'])
  expect(stderr).toContain('2,000 passed')
  expect(Number(stdout) * 1024).toBeLessThan(200e6)
})
