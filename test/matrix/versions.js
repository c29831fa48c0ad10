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

/** The conda-forge packages of each version, and what its tests must know. The checkout's own lie between or after. */
const TOOLCHAINS = {
  Maven: {
    3.3: {
      conda: ['maven=3.3.9'],
      surefire: '2.12.4',
      junit: 4,
      // Its own includes lack *Tests.
      configuration: '<includes><include>**/*Test*.java</include></includes>',
    },
    3.6: {conda: ['maven=3.6.3'], surefire: '2.22.2'},
    3.9: {conda: ['maven=3.9.16'], surefire: '3.6.1'},
  },
  Gradle: {7: {conda: ['gradle=7.4.2']}, 8: {conda: ['gradle=8.11.1']}},
  Cargo: {'1.70': {conda: ['rust=1.70', 'rust-std-x86_64-unknown-linux-gnu=1.70'], edition: 2021}},
  nextest: {'0.9.100': {conda: ['cargo-nextest=0.9.100']}},
}

function isOfCheckout(packages) {
  const {packages: locked} = require('../../package-lock.json')
  return Object.entries(packages).every(([name, version]) => locked[`node_modules/${name}`]?.version === version)
}

function versionsIn(table, describe) {
  return Object.entries(table).flatMap(([runner, versions]) =>
    Object.entries(versions).map(([version, entry], index, all) => ({
      runner,
      name: `${runner} ${version}`,
      folder: path.join(FOLDER, `${runner.replace(':', '-').toLowerCase()}-${version}`),
      ...describe(entry, index === 0 || index === all.length - 1),
    })),
  )
}

const VERSIONS = [
  ...versionsIn(PACKAGES, (packages, isEnd) => ({packages, isEnd: isEnd && !isOfCheckout(packages)})),
  ...versionsIn(TOOLCHAINS, (toolchain) => toolchain),
]

/** `choice` is `all`, `ends` for the oldest and newest of each JavaScript runner that the checkout lacks, a runner, or one version such as `Jest 27`. */
function chooseVersions(choice) {
  return VERSIONS.filter(({runner, name, isEnd}) => ['all', isEnd && 'ends', runner, name].includes(choice))
}

module.exports = {VERSIONS, chooseVersions}
