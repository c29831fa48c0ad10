// The table `runs`.
import type {Database} from 'better-sqlite3'
import {shardName} from '../suite/shard'
import type {Run} from './rows'

export const RUN_SCHEMA = {
  runs: `CREATE TABLE runs (
  id TEXT NOT NULL, number INTEGER, started_at TEXT NOT NULL, reported_at TEXT, shard TEXT, budget_ms REAL, planned INTEGER,
  ran INTEGER NOT NULL, failed INTEGER NOT NULL, spent_ms REAL NOT NULL, elapsed_ms REAL, exit_code INTEGER, lap INTEGER,
  position INTEGER PRIMARY KEY, lap_start INTEGER, run_ids TEXT, plan TEXT
) STRICT`,
}

type Row = ReturnType<typeof toRow>

/** In the order of the columns. */
function toRow(run: Run) {
  const {plan, lap, runIds, reportedAt} = run
  return {
    id: run.id,
    number: run.number,
    started_at: new Date(run.startedAt).toISOString(),
    reported_at: reportedAt === undefined ? null : new Date(reportedAt).toISOString(),
    shard: plan?.shard ? shardName(plan.shard) : null,
    budget_ms: plan?.budgetMs ?? null,
    planned: plan?.planned ?? null,
    ran: run.ran,
    failed: run.failed,
    spent_ms: run.spentMs,
    elapsed_ms: run.elapsedMs ?? null,
    exit_code: run.exitCode ?? null,
    lap: lap?.number ?? null,
    position: run.position,
    lap_start: lap?.start ?? null,
    run_ids: runIds ? JSON.stringify(runIds) : null,
    plan: plan ? JSON.stringify(plan) : null,
  }
}

function fromRow(row: Row): Run {
  return {
    id: row.id,
    position: row.position,
    startedAt: parseTime(row.started_at),
    number: row.number,
    plan: row.plan === null ? undefined : (JSON.parse(row.plan) as Run['plan']),
    lap: row.lap === null ? undefined : {number: row.lap, start: row.lap_start ?? 0},
    runIds: row.run_ids === null ? undefined : (JSON.parse(row.run_ids) as string[]),
    reportedAt: row.reported_at === null ? undefined : parseTime(row.reported_at),
    ran: row.ran,
    failed: row.failed,
    spentMs: row.spent_ms,
    elapsedMs: row.elapsed_ms ?? undefined,
    exitCode: row.exit_code ?? undefined,
  }
}

function parseTime(text: string): number {
  const time = Date.parse(text)
  if (Number.isNaN(time)) throw new RangeError(`${text} is no time.`)
  return time
}

export function readRuns(db: Database): Run[] {
  return db.prepare<[], Row>('SELECT * FROM runs ORDER BY position').all().map(fromRow)
}

export function writeRuns(db: Database, runs: Iterable<Run>): void {
  const put = db.prepare(`REPLACE INTO runs VALUES (?${', ?'.repeat(16)})`)
  for (const run of runs) put.run(Object.values(toRow(run)))
}
