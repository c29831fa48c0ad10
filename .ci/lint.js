// Lint, format and type checks for TypeScript and Python. With --fix, mends what it can.
const path = require('node:path')
const {nodeTool, run, venvFolder} = require('./tools')

const fix = process.argv.includes('--fix')
const python = (name) => path.join(venvFolder(), name)

run([...nodeTool('prettier'), fix ? '--write' : '--check', '--log-level=warn', '.'])
run([...nodeTool('eslint'), '--max-warnings=0', ...(fix ? ['--fix'] : [])])
// Import circles, through types too.
run([...nodeTool('dpdm'), '--no-tree', '--no-warning', '--no-progress', '--exit-code', 'circular:1', 'src/**/*.ts'])
run([...nodeTool('typescript', 'tsc'), '--noEmit'])
run([python('ruff'), 'format', ...(fix ? [] : ['--check'])])
run([python('ruff'), 'check', ...(fix ? ['--fix'] : [])])
run([python('mypy'), '--strict', 'src/runners/pytest/plugin/samples_pytest'])
run([process.execPath, '.ci/generate.js', ...(fix ? [] : ['--check'])])
