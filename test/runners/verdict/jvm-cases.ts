// The cases of Maven and Gradle. Their small suite has the modules one, two and none.
import {buildScript, method, plugin, pom, testClass} from '../../support/jvm'
import {classes, MODULES} from '../../support/runners'
import type {Case} from './cases'

const inOne = (name: string, body: string, options = {}) => testClass(name, body, {module: 'one', ...options})
const ownPom = (options: object) => pom({modules: MODULES, ...options})
const ownScript = (options: object) => buildScript({modules: MODULES, ...options})

const JUPITER = {
  ...inOne('NestedTest', `@Nested class In { ${method('inner')} @Nested class Most { ${method('innermost')} } }`),
  ...inOne(
    'ValuesTest',
    '@ParameterizedTest @ValueSource(strings = {"p", "q"}) void each(String name) throws Exception { Shop.act(name); }',
  ),
  ...inOne('BaseTest', method('inherited'), {head: 'public abstract'}),
  ...inOne('HeirTest', '', {tail: 'extends BaseTest'}),
  ...inOne('OffTest', method('off'), {head: '@Disabled public'}),
  ...inOne('TestHelper', ''),
}
const TAGGED = {
  ...inOne('SlowTest', method('slow'), {head: '@Tag("slow") public'}),
  ...inOne('MixedTest', `@Tag("slow") ${method('slow part')} ${method('quick part')}`),
  ...inOne('BrokenTest', method('excluded')),
  ...inOne('OddCheck', method('included')),
}
const VINTAGE = {
  ...classes(4),
  ...inOne(
    'ValuesTest',
    `@Parameterized.Parameters public static java.util.List<Object[]> all() { return java.util.List.of(new Object[] {"p"}, new Object[] {"q"}); }
    @Parameterized.Parameter public String name; @Test public void each() throws Exception { Shop.act(name); }`,
    {junit: 4, head: '@RunWith(Parameterized.class) public'},
  ),
  ...inOne('Member', method('member'), {junit: 4}),
  ...inOne('SuiteTest', '', {junit: 4, head: '@RunWith(Suite.class) @Suite.SuiteClasses(Member.class) public'}),
  ...inOne('OffTest', method('off'), {junit: 4, head: '@Ignore public'}),
}
const SUITE_LIBRARY = {libraries: ['org.junit.platform:junit-platform-suite:1.11.4']}
const PLATFORM_SUITE = {
  ...inOne('Member', method('member')),
  ...inOne('SuiteTest', '', {
    head: '@org.junit.platform.suite.api.Suite @org.junit.platform.suite.api.SelectClasses(Member.class) public',
  }),
}
const BAD_SET_UP = inOne('SetUpTest', `@BeforeAll static void all() { throw new Error(); } ${method('never')}`)
/** Fails at its first try in each process. */
/** In the last module, where it stops nothing if Surefire is too old to try it again. */
const FLAKY = testClass('FlakyTest', `static int tries; ${method('flaky', 'if (tries++ == 0) throw new Error();')}`, {
  module: 'two',
})
/** Only this test covers the class. */
const COVERED = {
  'two/src/main/java/shop/Lib.java': 'package shop; public class Lib {}',
  ...testClass('ZTest', method('z', 'new Lib();'), {module: 'two'}),
}
const JACOCO = plugin(
  'jacoco',
  '0.8.12',
  `<groupId>org.jacoco</groupId><executions><execution><goals><goal>prepare-agent</goal><goal>check</goal></goals>
  <configuration><rules><rule><limits><limit><counter>CLASS</counter><minimum>1</minimum></limit></limits></rule></rules></configuration>
  </execution></executions>`,
).replace('maven-jacoco', 'jacoco-maven')

export const JVM_CASES: Record<string, Case[]> = {
  Maven: [
    {command: 'mvn -B test -fae -Dwith=jupiter', files: JUPITER, fails: 'x[1]'},
    {command: 'mvn -B test -Dwith=vintage', files: {...ownPom({junit: 4}), ...VINTAGE}, junit: 4},
    {
      command: 'mvn -B test -Dwith=suite',
      files: {...ownPom(SUITE_LIBRARY), ...PLATFORM_SUITE},
      fails: 'member',
      stops: true,
    },
    {
      command: 'mvn -B -q test -DexcludedGroups=slow',
      files: {
        ...TAGGED,
        ...ownPom({
          surefire:
            '<includes><include>**/*Test.java</include><include>**/*Check.java</include></includes><excludes><exclude>**/Broken*</exclude></excludes>',
        }),
      },
      fails: 'excluded',
    },
    {command: 'mvn -B test -Dgroups=slow', files: TAGGED, fails: 'a'},
    {command: 'mvn -B test -Dtest=A*,Mixed*#*quick* -Dsurefire.failIfNoSpecifiedTests=false', files: TAGGED},
    {command: 'mvn -B clean verify', files: testClass('CartIT', method('it'), {module: 'two'}), fails: 'it'},
    {command: 'mvn -B verify -Dwith=jacoco', files: {...COVERED, ...ownPom({plugins: JACOCO})}},
    {command: 'mvn -B test -pl one -DforkCount=2 -T2', fails: 'f(ail)'},
    {command: 'mvn -B test -Dwith=set-up', files: BAD_SET_UP, stops: true},
    {command: 'mvn -B test -Dsurefire.rerunFailingTestsCount=1', files: FLAKY},
    {command: 'mvn -B test -Dmaven.test.failure.ignore', fails: 'a'},
    {command: 'mvn -B test -DskipTests', junit: 4},
  ],
  Gradle: [
    {command: 'gradle test --continue -Pwith=jupiter', files: JUPITER, fails: 'inner'},
    {command: 'gradle test -Pwith=vintage', files: {...ownScript({junit: 4}), ...VINTAGE}},
    {
      command: 'gradle test --continue -Pwith=suite',
      files: {...ownScript(SUITE_LIBRARY), ...PLATFORM_SUITE},
      fails: 'member',
    },
    {
      command: 'gradle check --build-cache --configuration-cache --parallel',
      files: {...TAGGED, ...ownScript({test: "useJUnitPlatform { excludeTags 'slow' }; exclude '**/Broken*'"})},
      fails: 'excluded',
    },
    {command: 'gradle :one:test --tests ATest* --tests *.MixedTest.*quick*', files: TAGGED},
    {command: 'gradle clean build --continue', files: {...BAD_SET_UP, ...ownScript({test: 'maxParallelForks = 2'})}},
    {command: 'gradle test --fail-fast', fails: 'a', stops: true},
    {
      command: 'gradle check -Pwith=jacoco',
      files: {
        ...COVERED,
        ...ownScript({
          more: `project(':two') { apply plugin: 'jacoco'; check.dependsOn jacocoTestCoverageVerification
            jacocoTestCoverageVerification { dependsOn test; violationRules.rule { limit { counter = 'CLASS'; minimum = 1.0 } } } }`,
        }),
      },
    },
  ],
}
