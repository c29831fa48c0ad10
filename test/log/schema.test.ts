import {readdirSync, readFileSync, writeFileSync} from 'node:fs'
import {describe, expect, test} from 'vitest'
import {open} from '../../src'
import {library, results} from '../support/library'
import {Sandbox} from '../support/sandbox'
import {dumpViews, editSchema, sql} from '../support/sqlite'

function withState() {
  const box = new Sandbox()
  const samples = library({db: box.db})
  samples.plan({tests: ['a', 'b']})
  samples.record(results(['a']))
  samples.close()
  return box
}

const replaceWith = (statements) => (file) => {
  writeFileSync(file, '')
  sql(file, statements)
}

const REFUSED = {
  "another program's database": [replaceWith('CREATE TABLE invoices (id)'), /another program.*"invoices"/],
  "another program's database in WAL mode": [
    replaceWith('PRAGMA journal_mode = WAL; CREATE TABLE t (id)'),
    /another program/,
  ],
  'another application id': [(file) => sql(file, 'PRAGMA application_id = 7'), /application_id is 7/],
  'a text file': [(file) => writeFileSync(file, 'Dear diary,\n'.repeat(20)), /not a SQLite database/],
  'a later format': [(file) => sql(file, 'PRAGMA user_version = 99'), /format version 99.*up to version 2/],
  'a renamed column': [
    (file) => sql(file, 'ALTER TABLE events RENAME body TO text'),
    /column "body" is missing.*column "text" is unexpected/,
  ],
  'an added column': [(file) => sql(file, 'ALTER TABLE events ADD note TEXT'), /column "note" is unexpected/],
  'a changed type': [
    (file) => editSchema(file, 'clock INTEGER', 'clock REAL'),
    /column "clock" has type REAL instead of INTEGER/,
  ],
  'a dropped constraint': [
    (file) => editSchema(file, 'body TEXT NOT NULL', 'body TEXT'),
    /column "body" has other constraints/,
  ],
  'a dropped index': [(file) => sql(file, 'DROP INDEX events_order'), /index "events_order" is missing/],
  'a dropped trigger': [(file) => sql(file, 'DROP TRIGGER events_no_delete'), /trigger "events_no_delete" is missing/],
  'an added trigger': [
    (file) => sql(file, 'CREATE TRIGGER spy AFTER INSERT ON events BEGIN SELECT 1; END'),
    /trigger "spy" is unexpected/,
  ],
  'a dropped log': [(file) => sql(file, 'DROP TABLE events'), /table "events" is missing/],
}

test.each(Object.keys(REFUSED))('%s is refused with exit 3, and stays byte for byte', async (name) => {
  const [damage, message] = REFUSED[name]
  const box = withState()
  damage(box.db)
  const before = readFileSync(box.db)
  for (const args of ['plan', 'inspect --json']) {
    expect(await box.attempt(args, {input: 'a'})).toMatchObject({
      code: 3,
      stdout: '',
      stderr: expect.stringMatching(message),
    })
  }
  expect(readFileSync(box.db).equals(before)).toBe(true)
  expect(readdirSync(box.path('.samples'))).toEqual(['samples.db'])
})

test('the same schema in another spelling is accepted', () => {
  const box = withState()
  editSchema(box.db, 'CREATE TABLE events (id TEXT NOT NULL,', 'create table "events" (\n  "id" text not null,')
  expect(library({db: box.db}).planIds()).toEqual(['b', 'a'])
})

test.each(['UPDATE events SET clock = clock + 100', 'DELETE FROM events'])('the log refuses %s', (statement) => {
  expect(() => sql(withState().db, statement)).toThrow('append-only')
})

test.each([
  'DROP TABLE last_success',
  'DROP TABLE tests; CREATE VIEW tests AS SELECT 1',
  'ALTER TABLE file_hash ADD extra TEXT',
  'DELETE FROM last_success',
  "UPDATE tests SET last_outcome = 'fine'",
  "INSERT INTO last_success VALUES ('c', '2026-01-01')",
  "UPDATE runs SET plan = '{'",
  'UPDATE projection SET version = 0',
])('after %s the views are rebuilt: by inspect in memory, and by plan for good', async (damage) => {
  const box = withState()
  await box.plan()
  const healthy = dumpViews(box.db)
  sql(box.db, damage)
  const before = readFileSync(box.db)
  expect(await box.outcomes()).toEqual({a: 'passed', b: null})
  expect(readFileSync(box.db).equals(before)).toBe(true)
  expect((await box.run('plan')).stderr).toContain('Rebuilding the views')
  expect(dumpViews(box.db)).toEqual(healthy)
})

test('a small record, which reads only the rows that it needs, mends one of them that cannot be read', () => {
  const box = withState()
  sql(box.db, "UPDATE tests SET last_outcome = 'fine'")
  const warnings = []
  const samples = open({root: box.root, onWarning: (message) => warnings.push(message)})
  expect(samples.record([{id: 'b', outcome: 'failed'}])).toMatchObject({failed: 1})
  expect(samples.tests().map(({lastOutcome}) => lastOutcome)).toEqual(['passed', 'failed'])
  expect(warnings).toEqual([expect.stringContaining('a row cannot be read')])
  samples.close()
})

describe('--overwrite-broken-db', () => {
  test('moves a broken file aside and starts afresh', async () => {
    const box = new Sandbox({'.samples/samples.db': 'garbage '.repeat(100)})
    expect(await box.plan('--overwrite-broken-db', ['a'])).toEqual(['a'])
    expect(box.read('.samples/samples.db.broken')).toBe('garbage '.repeat(100))
  })

  test.each(["another program's database", 'a later format'])('never touches %s', async (name) => {
    const box = withState()
    REFUSED[name][0](box.db)
    const before = readFileSync(box.db)
    expect((await box.attempt('plan --overwrite-broken-db', {input: 'a'})).code).toBe(3)
    expect(readFileSync(box.db).equals(before)).toBe(true)
  })
})
