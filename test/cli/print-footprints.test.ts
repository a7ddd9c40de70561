import { expect, test } from 'vitest';
import { Printer } from '../../src/cli/print.ts';
import { hostFor } from '../support/sandbox.ts';

test("GeoJSON says on stderr what has no footprint, but not a tile's own notices or loose images", async () => {
  const host = hostFor({ dir: '.' }, []);
  const notices = [
    { kind: 'no-crs', message: 'About the folder.' },
    { kind: 'no-crs', message: 'About a tile.', tile: 'A-1' },
    { kind: 'loose', message: 'About a loose image.' },
  ];
  const footprints = { kind: 'tiles', tiles: [], errors: [{ message: 'An error.' }], notices };
  await new Printer(host, { format: 'geojson', quiet: true }).plan(undefined, { kind: 'qgis', footprints });
  expect(host.stderr.text).toBe('No footprints: An error.\nNo footprints: About the folder.\n');
  expect(JSON.parse(host.stdout.text).features).toEqual([]);
});

test('a message that several tiles share is printed once, without a name', () => {
  const host = hostFor({ dir: '.' }, []);
  const notes = ['A-1', 'B-1', 'C-1'].map((tile) => ({ tile, message: 'Shared.' }));
  new Printer(host, {}).notes('Doubt', [...notes, { tile: 'B-1', message: 'Its own.' }], true);
  expect(host.stderr.text).toBe('Doubt: Shared.\nDoubt (B-1): Its own.\n');
});
