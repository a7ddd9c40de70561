export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** The largest set of items that share a key; the first such set on a tie. */
export function majority<V>(items: Iterable<V>, keyOf: (item: V) => unknown): V[] {
  let best: V[] = [];
  for (const group of groupBy(items, keyOf).values()) if (group.length > best.length) best = group;
  return best;
}

export function unique<V>(items: Iterable<V>): V[] {
  return [...new Set(items)];
}

export function remember<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as V;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** At most so many, from first to last. */
export function spread<T>(items: readonly T[], most: number): T[] {
  return items.length <= most
    ? [...items]
    : Array.from({ length: most }, (_, i) => items[Math.round(((items.length - 1) * i) / (most - 1))] as T);
}
