// Maven, with Surefire and Failsafe. The hook is a core extension, so no pom needs an edit.
import path from 'node:path'
import {splitArguments} from '../command-line/arguments'
import type {Launch} from '../conversation/hooked-process'
import {jvmRunner} from '../jvm'
import {sourcesOf} from '../jvm/classes'
import type {ListedModule} from '../jvm/messages'
import type {Adapter, Context, Listing} from '../runner'
import {compileExtension} from './extension'
import {clearReports, Reports} from './reports'

const TAKES_VALUE =
  /^(-([DPTbflst]|pl|rf|gs|gt)|--(define|activate-profiles|threads|file|settings|projects|resume-from))$/
/** The options that leave out no test. */
const NEUTRAL = /^(-([BUVXeoq]|ntp|fae|T.*)|--(batch-mode|quiet|errors|offline|no-transfer-progress|fail-at-end))$/
const EXTENSIONS = /-Dmaven\.ext\.class\.path=(\S+)/

export const maven: Adapter = async (context) => {
  const {invocation} = context
  const {options, operands: goals} = splitArguments(invocation.args, TAKES_VALUE)
  const extensions = [ownExtensions(context), await compileExtension(context)].filter(Boolean).join(path.delimiter)
  // A build that ran part of the tests must not be cached as one that ran all.
  const command = invocation.with(`-Dmaven.ext.class.path=${extensions}`, '-Dmaven.build.cache.enabled=false')
  const listingAfter = (phase: string): Launch => ({command, env: {SAMPLES_HOOK_PHASE: phase}})
  const packages = goals.some((goal) => /^(package|.*integration-test|verify|install|deploy)$/.test(goal))

  return jvmRunner(context, {
    name: 'Maven',
    launch: listingAfter('process-test-classes'),
    // A module may need the jar of another, and not just its classes.
    fallbacks: packages ? [listingAfter('package')] : [],
    covers: (modules) => (options.every((option) => NEUTRAL.test(option)) ? wholeBuild(modules) : {}),
    reports: {clear: clearReports, watch: (folder, start) => new Reports(folder, start)},
  })
}

/** Ours would take the place of those that the user gives. */
function ownExtensions({invocation}: Context): string | undefined {
  const {MAVEN_ARGS = '', MAVEN_OPTS = ''} = {...process.env, ...invocation.env}
  return EXTENSIONS.exec([...invocation.args, MAVEN_ARGS, MAVEN_OPTS].join(' '))?.[1]
}

/** `mvn test` leaves out Failsafe's classes, which are not gone for that. */
function wholeBuild(modules: readonly ListedModule[]): Pick<Listing, 'wholeFolder' | 'filteredOut'> {
  const integrationTests = sourcesOf(modules).filter(({className}) => /(^|\.)IT\w*$|IT(Case)?$/.test(className))
  return {wholeFolder: process.cwd(), filteredOut: integrationTests.map(({className}) => ({id: className}))}
}
