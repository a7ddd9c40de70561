/** A type guard for `filter`: `items.map(lookUp).filter(isDefined)`. */
export function isDefined<T>(value: T | undefined): value is T {
  return value !== undefined;
}

/** Adds a value to the list that the map holds under `key`, and starts that list if there is none. */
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

/** The largest group of items that share a key. On a tie, the group that starts first wins. */
export function majority<V>(items: Iterable<V>, keyOf: (item: V) => unknown): V[] {
  let largest: V[] = [];
  for (const group of groupBy(items, keyOf).values()) {
    if (group.length > largest.length) largest = group;
  }
  return largest;
}

export function unique<V>(items: Iterable<V>): V[] {
  return [...new Set(items)];
}

/** The value cached under `key`. It is computed and stored the first time that it is asked for. */
export function remember<K, V>(cache: Map<K, V>, key: K, compute: () => V): V {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as V;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** An evenly spaced sample of at most `maxCount` items, which includes the first and the last. */
export function spread<T>(items: readonly T[], maxCount: number): T[] {
  if (items.length <= maxCount) return [...items];
  return Array.from({ length: maxCount }, (_, i) => items[Math.round(((items.length - 1) * i) / (maxCount - 1))] as T);
}
