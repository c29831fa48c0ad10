import {symlinkSync} from 'node:fs'
import path from 'node:path'
import {chooseVersions} from '../matrix/versions'
import {PROJECT, Sandbox} from './sandbox'

/** A project that has the JavaScript runners installed: those of the checkout, or one version of the matrix. */
export function javascriptProject(files: Record<string, string>, version = {folder: PROJECT}) {
  const box = new Sandbox({'package.json': '{"name": "shop", "version": "1.0.0"}', ...files})
  symlinkSync(`${version.folder}/node_modules`, box.path('node_modules'))
  box.env.PATH = [box.path('node_modules/.bin'), box.env.PATH].join(path.delimiter)
  return box
}

/** The versions to test a runner with: the checkout's, or those that `npm run test:matrix` has chosen. */
export function versionsOf(runner: string) {
  const {MATRIX} = process.env
  const hasOthers = chooseVersions(runner).length > 0
  if (MATRIX === undefined || MATRIX === 'checkout' || (!hasOthers && ['all', runner].includes(MATRIX)))
    return [{runner, name: runner, folder: PROJECT}]
  return chooseVersions(MATRIX).filter((version) => version.runner === runner)
}
