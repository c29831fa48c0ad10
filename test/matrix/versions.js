// The runner versions that samples is tested with, oldest first. Each is installed in a folder of its own under .matrix/.
const path = require('node:path')

const FOLDER = path.join(__dirname, '../../.matrix')

const node = (version) => ({[`node-${process.platform.replace('win32', 'win')}-${process.arch}`]: version})
const vitest = (version) => ({vitest: version, '@vitest/coverage-v8': version})

/** The npm packages of each version. */
const PACKAGES = {
  Jest: {27: {jest: '27.5.1'}, 28: {jest: '28.1.3'}, 29: {jest: '29.7.0'}, 30: {jest: '30.5.2'}},
  Vitest: {
    1: vitest('1.6.1'),
    2: vitest('2.1.9'),
    3: vitest('3.2.7'),
    4: vitest('4.1.12'),
    5: {...vitest('5.1.2'), ...node('22.23.3')},
  },
  Mocha: {9: {mocha: '9.2.2'}, 10: {mocha: '10.8.2'}, 11: {mocha: '11.8.0'}, 12: {mocha: '12.0.3'}},
  Playwright: {
    '1.40': {'@playwright/test': '1.40.1'},
    '1.50': {'@playwright/test': '1.50.1'},
    1.57: {'@playwright/test': '1.57.0'},
    1.66: {'@playwright/test': '1.66.1'},
  },
  'node:test': {20: node('20.19.0'), 22: node('22.23.3'), 24: node('24.21.0'), 26: node('26.10.0')},
}

function isOfCheckout(packages) {
  const {packages: locked} = require('../../package-lock.json')
  return Object.entries(packages).every(([name, version]) => locked[`node_modules/${name}`]?.version === version)
}

const VERSIONS = Object.entries(PACKAGES).flatMap(([runner, versions]) =>
  Object.entries(versions).map(([version, packages], index, all) => ({
    runner,
    name: `${runner} ${version}`,
    packages,
    folder: path.join(FOLDER, `${runner.replace(':', '-').toLowerCase()}-${version}`),
    isEnd: (index === 0 || index === all.length - 1) && !isOfCheckout(packages),
  })),
)

/** `choice` is `all`, `ends` for the oldest and newest of each runner that the checkout lacks, a runner, or one version such as `Jest 27`. */
function chooseVersions(choice) {
  return VERSIONS.filter(({runner, name, isEnd}) => ['all', isEnd && 'ends', runner, name].includes(choice))
}

module.exports = {VERSIONS, chooseVersions}
