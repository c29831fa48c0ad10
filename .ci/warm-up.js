// Runs the everyday commands once, so that the bytecode that bin/load.js saves holds their functions.
const {mkdtempSync, rmSync, writeFileSync} = require('node:fs')
const {tmpdir} = require('node:os')
const path = require('node:path')
const {main, saveBytecode} = require('../bin/load')

async function warmUp() {
  const folder = mkdtempSync(path.join(tmpdir(), 'samples-'))
  const at = (name) => path.join(folder, name)
  writeFileSync(at('tests.txt'), 'a.py::a\na.py::b')
  writeFileSync(at('results.json'), JSON.stringify([{id: 'a.py::a', outcome: 'passed', durationMs: 1}]))
  const plan = ['plan', at('tests.txt')]
  for (const command of [plan, ['record', at('results.json')], plan, ['inspect']]) {
    process.argv.splice(2, Infinity, ...command, '--root', folder)
    await main()
  }
  rmSync(folder, {recursive: true})
  saveBytecode()
}

warmUp()
