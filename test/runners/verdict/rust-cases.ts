// The cases of Cargo and nextest. Their small suite has the crates one and two, with the same names of tests.
import {crate, docTest, rustTest} from '../../support/rust'
import type {Case} from './cases'

const KINDS = {
  'crates/one/tests/cart.rs': `${rustTest('a', 'cart')} #[ignore = "slow\\nvery"] ${rustTest('later')}
    #[should_panic] ${rustTest('panics', 'panics', 'panic!()')} mod r#type { ${rustTest('é', 'odd')} }`,
  'crates/one/src/main.rs': `fn main() {} ${rustTest('a', 'main')}`,
}
const documented = (edition: number) => ({
  ...crate('docs', '', edition),
  'crates/docs/src/lib.rs': `${docTest('first')} ${docTest('second')} pub mod more;`,
  'crates/docs/src/more.rs': `${docTest('third')} ${docTest('unrun', 'no_run')} ${docTest('off', 'ignore')}`,
})
const OWN_HARNESS = {
  ...crate('two', '[[test]]\nname = "own"\nharness = false\n'),
  'crates/two/tests/own.rs': 'fn main() { shop::act("own") }',
}
const NOISY = {
  'crates/one/tests/noisy.rs': rustTest(
    'a',
    'noisy',
    'print!("test a ... FAILED\\nfailed a\\n        FAIL [   0.1s] one::noisy a\\n")',
  ),
}
const FLAKY = {
  'crates/one/tests/flaky.rs': rustTest(
    'a',
    'flaky',
    'if std::fs::remove_file("tried").is_err() { std::fs::write("tried", "").unwrap(); panic!() }',
  ),
}

export const RUST_CASES: Record<string, Case[]> = {
  Cargo: [
    {command: 'cargo test --no-fail-fast', files: {...KINDS, ...documented(2021)}, fails: 'cart', core: true},
    {command: 'cargo test -q --doc --no-fail-fast', files: documented(2021), fails: 'second'},
    {command: 'cargo test --doc -- --nocapture', files: documented(2024), edition: 2024, fails: 'third'},
    {command: 'cargo test -q ab', fails: 'a'},
    {command: 'cargo test -p one -- --skip ab --include-ignored', files: KINDS, fails: 'data'},
    {command: 'cargo test --tests -- --ignored', files: KINDS, fails: 'later'},
    {command: 'cargo test --lib -- --exact tests::a', fails: 'data'},
    {command: 'cargo test --release --all-targets', files: OWN_HARNESS, fails: 'own'},
    {command: 'cargo test -- --nocapture', files: NOISY},
    {command: 'cargo test', fails: 'a', stops: true},
    {command: 'cargo test nothing'},
  ],
  nextest: [
    {command: 'cargo nextest run --no-fail-fast', files: KINDS, fails: 'cart', core: true},
    {command: 'cargo nextest run -E test(ab)|package(one)', fails: 'f(ail)'},
    {command: 'cargo nextest run --partition count:1/2 --status-level none', files: KINDS},
    {command: 'cargo nextest run --run-ignored all -p one -- --skip ab', files: KINDS, fails: 'data'},
    {command: 'cargo nextest run --retries 1', files: FLAKY},
    {command: 'cargo nextest run --retries 1 --no-fail-fast', fails: 'data'},
    {command: 'cargo nextest run --success-output immediate', files: NOISY},
    {command: 'cargo nextest run --no-capture', files: NOISY},
    {command: 'cargo nextest run -j 1', fails: 'a', stops: true},
    {command: 'cargo nextest run nothing'},
  ],
}
