// The package's own declarations do not resolve under NodeNext.

declare module 'geotiff-geokeys-to-proj4' {
  export function toProj4(keys: Record<string, unknown>): { proj4: string };
}
