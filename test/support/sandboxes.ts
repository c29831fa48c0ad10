// The folder that holds every sandbox of a test run. Removing them all at the end lets tests run side by side.
import {mkdtempSync, rmSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'

export function setup(project) {
  const folder = mkdtempSync(path.join(tmpdir(), 'samples-test-'))
  project.provide('sandboxes', folder)
  return () => rmSync(folder, {recursive: true, force: true})
}
