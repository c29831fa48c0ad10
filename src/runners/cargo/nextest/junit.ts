// Each start of nextest writes its JUnit report anew. This keeps the earlier ones in it.
import {existsSync, readFileSync, rmSync, writeFileSync} from 'node:fs'

const REPORT = /^(.*?)(<testsuites\b[^>]*>)(.*)(<\/testsuites>\s*)$/s
const TOTALS = /\b(tests|failures|errors|skipped|time)="([\d.]+)"/g

export async function keepingReport<T>(
  file: string | undefined,
  isFirst: boolean,
  start: () => Promise<T>,
): Promise<T> {
  if (file === undefined) return start()
  const read = (): string => (existsSync(file) ? readFileSync(file, 'utf8') : '')
  const earlier = isFirst ? '' : read()
  rmSync(file, {force: true})
  const result = await start()
  if (earlier) writeFileSync(file, merge(earlier, read()))
  return result
}

function merge(earlier: string, later: string): string {
  const [, prologue, tag = '', suites, end] = REPORT.exec(earlier) ?? []
  const [, , laterTag, laterSuites] = REPORT.exec(later) ?? []
  if (!tag || !laterTag) return tag ? earlier : later
  const more = new Map([...laterTag.matchAll(TOTALS)].map(([, name, value]) => [name, Number(value)]))
  const total = (_: string, name: string, value: string): string =>
    `${name}="${Number((Number(value) + (more.get(name) ?? 0)).toFixed(3))}"`
  return [prologue, tag.replace(TOTALS, total), suites, laterSuites, end].join('')
}
