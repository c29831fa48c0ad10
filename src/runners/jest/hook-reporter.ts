import {emit, FileTally, hideOrders} from '../conversation/hook'

interface FileResult {
  testResults: {status: string; invocations?: number}[]
  testExecError?: unknown
  perfStats: {runtime: number}
}

export default class Reporter {
  constructor() {
    hideOrders()
  }

  onTestFileStart({path}: {path: string}): void {
    emit({type: 'started', file: path})
  }

  onTestFileResult({path}: {path: string}, {testResults, testExecError, perfStats}: FileResult): void {
    const tally = new FileTally(path)
    if (testExecError) tally.add('error')
    for (const {status, invocations = 1} of testResults) {
      if (status === 'passed' || status === 'failed') tally.add(status, 0, status === 'passed' && invocations > 1)
    }
    tally.report(perfStats.runtime)
  }
}
