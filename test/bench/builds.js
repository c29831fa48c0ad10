// For the runners that build first: a project of three modules, with a test for each wait.
const MODULES = ['one', 'two', 'three']
const moduleOf = (index) => MODULES[index % MODULES.length]
const inEachModule = (file, text) => Object.fromEntries(MODULES.map((name) => [`${name}/${file}`, text(name)]))

const javaClasses = (waits) =>
  Object.fromEntries(
    waits.map((ms, index) => [
      `${moduleOf(index)}/src/test/java/A${index}Test.java`,
      `class A${index}Test { @org.junit.jupiter.api.Test void waits() throws Exception { Thread.sleep(${ms}); } }`,
    ]),
  )

const project = (text) => `<project><modelVersion>4.0.0</modelVersion>${text}</project>`
const PARENT = '<groupId>bench</groupId><artifactId>all</artifactId><version>1</version>'
const plugin = (name, version) =>
  `<plugin><artifactId>maven-${name}-plugin</artifactId><version>${version}</version></plugin>`

const maven = (waits) => ({
  'pom.xml': project(`${PARENT}<packaging>pom</packaging>
    <modules>${MODULES.map((name) => `<module>${name}</module>`).join('')}</modules>
    <dependencies><dependency>
      <groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><version>5.14.5</version>
    </dependency></dependencies>
    <build><plugins>
      ${plugin('resources', '3.3.1')}${plugin('compiler', '3.13.0')}${plugin('surefire', '3.2.5')}
    </plugins></build>`),
  ...inEachModule('pom.xml', (name) => project(`<parent>${PARENT}</parent><artifactId>${name}</artifactId>`)),
  ...javaClasses(waits),
})

const gradle = (waits) => ({
  'settings.gradle': MODULES.map((name) => `include '${name}'\n`).join(''),
  ...inEachModule(
    'build.gradle',
    () => `apply plugin: 'java'
      repositories { mavenCentral() }
      dependencies {
        testImplementation 'org.junit.jupiter:junit-jupiter:5.14.5', 'org.junit.platform:junit-platform-launcher:1.14.5'
      }
      test { useJUnitPlatform(); maxParallelForks = forks as int }`,
  ),
  ...javaClasses(waits),
})

const rustTest = (ms, index) => `#[test] fn a${index}() { std::thread::sleep(std::time::Duration::from_millis(${ms})) }`
const cargo = (waits) => ({
  'Cargo.toml': `[workspace]\nmembers = ${JSON.stringify(MODULES)}\nresolver = "2"`,
  ...inEachModule('Cargo.toml', (name) => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"`),
  ...inEachModule('src/lib.rs', (name) =>
    waits.flatMap((ms, index) => (moduleOf(index) === name ? rustTest(ms, index) : [])).join('\n'),
  ),
})

/** As in suites.js. Gradle keeps no daemon, as in CI. */
module.exports = {
  Maven: [maven, (workers) => `mvn --batch-mode test -DforkCount=${workers}`],
  Gradle: [gradle, (workers) => `gradle --no-daemon test -Pforks=${workers}`],
  Cargo: [cargo, (workers) => `cargo test -- --test-threads ${workers}`],
  nextest: [cargo, (workers) => `cargo nextest run --test-threads ${workers}`],
}
