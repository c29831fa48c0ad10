// A source is something that a test can use and that has a digest: a file, or a part of a Python file.
// A part is named `file::Class.method`, and all that is outside any function `file::<module>`.

export const MODULE = '<module>'

export function sourceName(file: string, part?: string): string {
  return part === undefined ? file : `${file}::${part}`
}

export function splitSource(name: string): {file: string; part?: string} {
  const cut = name.lastIndexOf('.py::')
  return cut < 0 ? {file: name} : {file: name.slice(0, cut + 3), part: name.slice(cut + 5)}
}

/** The sources that a test uses, in layers, nearest first. */
export type Layers = string[][]
