import type {Layers} from '../suite/sources'

/** `start`, then what that uses, and so on. Each is in the first layer that reaches it. */
export function layersFrom(start: readonly string[], uses: (node: string) => readonly string[]): Layers {
  const seen = new Set(start)
  const layers: Layers = []
  for (
    let layer = [...start];
    layer.length > 0;
    layer = layer.flatMap(uses).filter((node) => !seen.has(node) && seen.add(node))
  )
    layers.push(layer)
  return layers
}
