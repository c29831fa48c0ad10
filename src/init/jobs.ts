// The nightly job for each CI service.
import {forShell, forYaml} from './quoting'

export interface Job {
  /** The shell command that runs the tests. It ends in `exec`, so that a cancel signal reaches samples. */
  script: string
  /** The job's own limit. Undefined if there is no budget. */
  minutes?: number
}

interface Service {
  /** Where the job may go, from the top of the clone. The first that is free is taken. */
  files: string[]
  text(job: Job): string
  /** What is left for the user to do. */
  steps(file: string): string[]
}

const TODO = '# TODO: install samples (it needs Node.js 20.19 or later), and what your tests need.'
const fillIn = (file: string): string => `Fill in the TODO in ${file}.`

export const SERVICES = {
  github: {
    files: ['.github/workflows/samples.yml'],
    text: ({script, minutes = 360}) => `name: samples
on:
  schedule: [{cron: '17 2 * * *'}]
  workflow_dispatch:
concurrency: samples
permissions:
  contents: write # The state is pushed to refs/samples/.
jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: ${minutes}
    steps:
      - uses: actions/checkout@v4
      ${TODO}
      - run: ${forYaml(script)}
`,
    steps: (file) => [fillIn(file)],
  },

  gitlab: {
    files: ['.gitlab-ci.yml', '.gitlab/samples.yml'],
    text: ({script, minutes = 180}) => `samples:
  rules: [{if: '$CI_PIPELINE_SOURCE == "schedule"'}]
  resource_group: samples
  timeout: ${minutes}m
  script:
    ${TODO}
    - ${forYaml(script)}
`,
    steps: (file) => [
      fillIn(file),
      ...(file === '.gitlab-ci.yml' ? [] : [`Add to .gitlab-ci.yml: include: ${file}`]),
      'Under Settings > CI/CD > Job token permissions, turn on "Allow Git push requests to the repository".',
      'Add a nightly pipeline schedule.',
    ],
  },

  cron: {
    files: ['samples-nightly.sh'],
    text: ({script}) => `#!/bin/sh
set -e
cd "$(dirname "$0")"
${TODO}
# cron sets a short PATH, and does not update the checkout.
${script}
`,
    steps: (file) => [fillIn(file), `Add to your crontab, with the full path: 17 2 * * * sh ${forShell([file])}`],
  },
} satisfies Record<string, Service>
