import {closeSync, fstatSync, openSync, readSync} from 'node:fs'

/** A file that another process appends lines to. */
export class GrowingFile {
  private readonly descriptor: number
  private position = 0

  /** Begins it empty. */
  constructor(file: string) {
    this.descriptor = openSync(file, 'w+')
  }

  /** The whole lines that have come since the last call. */
  newLines(): string[] {
    const buffer = Buffer.alloc(Math.max(0, fstatSync(this.descriptor).size - this.position))
    readSync(this.descriptor, buffer, {position: this.position})
    const whole = buffer.subarray(0, buffer.lastIndexOf('\n') + 1)
    this.position += whole.length
    return whole.toString().split('\n').slice(0, -1)
  }

  close(): void {
    closeSync(this.descriptor)
  }
}
