// Small workspaces for Cargo. A test calls `shop::act`, which misbehaves as in support/runners.ts.
import path from 'node:path'
import {Sandbox} from './sandbox'

const SHOP = `use std::{env::var, io::Write, path::Path};
fn note(file: &Path, text: &str) {
  let mut log = std::fs::OpenOptions::new().append(true).create(true).open(file).unwrap();
  log.write_all(format!("{}\\n", text).as_bytes()).unwrap()
}
pub fn wait(ms: u64) { std::thread::sleep(std::time::Duration::from_millis(ms)) }
pub fn act(name: &str) {
  let log = var("RAN_LOG").unwrap();
  let is = |variable| var(variable).as_deref() == Ok(name);
  note(Path::new(&log), name);
  if is("FAIL") { panic!("it failed") }
  if is("KILL") { std::process::exit(9) }
  if is("HANG") { note(&Path::new(&log).with_file_name("pids"), &std::process::id().to_string()); wait(600_000) }
}`

/** A test function that notes `word`. */
export const rustTest = (name: string, word = name, rest = '') =>
  `#[test] fn ${name}() { shop::act("${word}"); ${rest} }\n`

/** A function with a doc test that notes its name. */
export const docTest = (name: string, attribute = '') =>
  `\n/// \`\`\`${attribute}\n/// shop::act("${name}");\n/// \`\`\`\npub fn ${name}() {}\n`

/** The manifest of a member of the workspace. */
export function crate(name: string, rest = '', edition = 2021) {
  const head = `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "${edition}"\n`
  return {[`crates/${name}/Cargo.toml`]: `${head}[dependencies]\nshop = {path = "../shop"}\n${rest}`}
}

export function cargoProject(files: Record<string, string>, {folder = ''} = {}) {
  const box = new Sandbox({
    'Cargo.toml': '[workspace]\nmembers = ["crates/*"]\nresolver = "2"\n[profile.dev]\ndebug = false\n',
    'crates/shop/Cargo.toml':
      '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n[lib]\ntest = false\ndoctest = false\n',
    'crates/shop/src/lib.rs': SHOP,
    ...files,
  })
  Object.assign(box.env, {PATH: [path.join(folder, 'bin'), box.env.PATH].join(path.delimiter), RUST_BACKTRACE: '0'})
  return box
}
