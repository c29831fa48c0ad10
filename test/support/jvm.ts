// Small builds for Maven and Gradle. A test calls `Shop.act`, which misbehaves as in support/runners.ts.
import path from 'node:path'
import {Sandbox} from './sandbox'

/** Surefire 2.22 finds no test of JUnit 5.12 or later. */
const JUNIT = {
  4: ['junit:junit:4.13.2'],
  5: ['org.junit.jupiter:junit-jupiter:5.11.4'],
}

export const SHOP = `package shop;
import java.nio.file.*;
public class Shop {
  static void note(Path file, Object text) throws Exception { Files.writeString(file, text + "\\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND); }
  public static void act(String name) throws Exception {
    Path log = Path.of(System.getenv("RAN_LOG"));
    note(log, name);
    if (name.equals(System.getenv("FAIL"))) throw new AssertionError("it failed");
    if (name.equals(System.getenv("KILL"))) Runtime.getRuntime().halt(9);
    if (name.equals(System.getenv("HANG"))) { note(log.resolveSibling("pids"), ProcessHandle.current().pid()); Thread.sleep(600_000); }
  }
}`

const IMPORTS = {
  4: 'import org.junit.*; import org.junit.experimental.categories.*; import org.junit.runner.*; import org.junit.runners.*;',
  5: 'import org.junit.jupiter.api.*; import org.junit.jupiter.params.*; import org.junit.jupiter.params.provider.*;',
}

/** A test method that notes its name. */
export const method = (name: string, rest = '') =>
  `@Test public void test_${name.replace(/\W/g, '')}() throws Exception { Shop.act("${name}"); ${rest} }`

/** The source file of a class in the package `shop`. `head` stands before the word `class`. */
export function testClass(name: string, body: string, {module = '.', junit = 5, head = 'public', tail = ''} = {}) {
  const text = `package shop;\n${IMPORTS[junit]}\n${head} class ${name} ${tail} {\n${body}\n}\n`
  return {[`${module}/src/test/java/shop/${name}.java`]: text}
}

const element = (name: string, text: string) => `<${name}>${text}</${name}>`
const coordinates = (text: string) =>
  text
    .split(':')
    .map((part, index) => element(['groupId', 'artifactId', 'version', 'scope'][index], part))
    .join('')
const dependencies = (all: string[]) =>
  element('dependencies', all.map((each) => element('dependency', coordinates(each))).join(''))
export const plugin = (name: string, version: string, rest = '') =>
  `<plugin><artifactId>maven-${name}-plugin</artifactId><version>${version}</version>${rest}</plugin>`

/** `surefire` is its configuration. Each of `modules` depends on the first. */
export function pom({
  junit = 5,
  surefire = '',
  plugins = '',
  modules = [] as string[],
  libraries = [] as string[],
} = {}) {
  const project = (text: string) => element('project', `<modelVersion>4.0.0</modelVersion>${text}`)
  const child = (name: string, index: number) => [
    `${name}/pom.xml`,
    project(
      element('parent', coordinates('shop:all:1')) +
        element('artifactId', name) +
        dependencies(index > 0 ? [`shop:${modules[0]}:1`] : []),
    ),
  ]
  const failsafe =
    '<executions><execution><goals><goal>integration-test</goal><goal>verify</goal></goals></execution></executions>'
  return {
    'pom.xml': project(`${coordinates('shop:all:1')}<packaging>${modules.length > 0 ? 'pom' : 'jar'}</packaging>
      <modules>${modules.map((name) => element('module', name)).join('')}</modules>
      <properties><maven.compiler.release>11</maven.compiler.release></properties>
      ${dependencies([...JUNIT[junit], ...libraries].map((each) => `${each}:test`))}
      <build><plugins>
        ${plugin('compiler', '3.11.0')}${plugin('resources', '3.3.1')}${plugin('jar', '3.3.0')}${plugin('clean', '3.2.0')}
        ${plugin('surefire', '${surefire}', element('configuration', `<runOrder>alphabetical</runOrder>${surefire}`))}
        ${plugin('failsafe', '${surefire}', failsafe)}${plugins}
      </plugins></build>`),
    ...Object.fromEntries(modules.map(child)),
  }
}

export function mavenProject(files: Record<string, string>, {surefire = '3.2.5', folder = ''} = {}) {
  return onPath(new Sandbox({'.mvn/maven.config': `-Dsurefire=${surefire}`, ...files}), folder)
}

/** `test` is the body of each test task's block. Each of `modules` depends on the first. */
export function buildScript({
  junit = 5,
  test = '',
  more = '',
  modules = [] as string[],
  libraries = [] as string[],
} = {}) {
  const all = [
    ...JUNIT[junit],
    ...libraries,
    ...(junit === 5 ? ['org.junit.platform:junit-platform-launcher:1.11.4'] : []),
  ]
  return {
    ...Object.fromEntries(modules.map((name) => [`${name}/build.gradle`, ''])),
    'settings.gradle': `rootProject.name = 'all'\n${modules.map((name) => `include '${name}'\n`).join('')}`,
    'build.gradle': `allprojects {
      apply plugin: 'java'
      repositories { mavenCentral() }
      dependencies { ${all.map((each) => `testImplementation '${each}'`).join('; ')} }
      test { ${junit === 5 ? 'useJUnitPlatform()' : ''}; testLogging.exceptionFormat = 'full'; ${test} }
    }
    ${modules
      .slice(1)
      .map((name) => `project(':${name}').dependencies.add('implementation', project(':${modules[0]}'))`)
      .join('\n')}
    ${more}`,
  }
}

export function gradleProject(files: Record<string, string>, {folder = ''} = {}) {
  return onPath(new Sandbox({'gradle.properties': 'org.gradle.daemon.idletimeout=15000\n', ...files}), folder)
}

/** Puts first the programs of a version of the matrix. The JVMs here live too briefly to gain from optimising. */
function onPath(box: Sandbox, folder: string) {
  const PATH = [path.join(folder, 'bin'), box.env.PATH].join(path.delimiter)
  Object.assign(box.env, {PATH, MAVEN_OPTS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xshare:auto'})
  return box
}
