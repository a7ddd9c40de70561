declare module 'wkt-parser' {
  export default function parse(wkt: string): Record<string, unknown>;
}
