// Makes the commands and oclif one file, dist/cli.js. Finding and loading their 250 modules one by one would take longer
// than all the work of a small plan. The other packages stay outside, and are loaded when they are needed.
const {spawnSync} = require('node:child_process')
const {readdirSync, readFileSync, writeFileSync} = require('node:fs')
const path = require('node:path')
const {build} = require('esbuild')
const {ROOT} = require('./tools')

const leavePackagesOut = {
  name: 'leave-packages-out',
  setup({onResolve}) {
    onResolve({filter: /^[^.]/}, ({path: name, importer}) => {
      const isOfOclif = name.startsWith('@oclif/') || path.relative(ROOT, importer).includes('node_modules')
      // oclif looks for TypeScript only to run sources as they are, which is turned off.
      return isOfOclif && name !== 'typescript' ? undefined : {external: true}
    })
  },
}

/** The licences of the bundled packages ask that their text goes with every copy. */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((input) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []))
  const notices = [...folders].sort().map((folder) => {
    const {name, version, license} = require(path.join(ROOT, folder, 'package.json'))
    const files = readdirSync(path.join(ROOT, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file))
    return [`# ${name} ${version} (${license})`, ...files.map((file) => readFileSync(path.join(ROOT, folder, file)))]
  })
  return notices.flat().join('\n\n')
}

async function bundle(entry, outfile, plugins) {
  const {metafile} = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    metafile: true,
    plugins,
  })
  writeFileSync(path.join(ROOT, `${outfile}.licenses`), licences(Object.keys(metafile.inputs)))
}

async function main() {
  await bundle('commands/index.ts', 'dist/cli.js', [leavePackagesOut])
  await bundle('@babel/parser', 'dist/javascript-parser.js')
  await bundle('node-sql-parser/build/sqlite', 'dist/sqlite-parser.js')
  // Without the user's settings. If it fails, the commands only start a little slower.
  spawnSync(process.execPath, [path.join(__dirname, 'warm-up.js')], {env: {}, stdio: 'ignore'})
}

main()
