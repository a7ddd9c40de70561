import { attempt, InputError } from '../common/errors.ts';
import { fold } from '../common/text.ts';
import type { Directory } from './directory.ts';
import { LIMITS } from './formats.ts';
import type { Action, FileKind, PlannedFile } from './plan.ts';

/** Collects a plan's files, and is the one place that decides what happens to a file already there. */
export class Draft {
  private readonly byName = new Map<string, PlannedFile>();

  constructor(
    readonly dir: Directory,
    readonly keep: boolean,
  ) {}

  get files(): PlannedFile[] {
    return [...this.byName.values()];
  }

  /** Returns what will really happen: under `keep`, nothing is replaced or updated. */
  add(name: string, kind: FileKind, wanted: Action, content?: string | Buffer): Action {
    const overwrites = wanted === 'replace' || wanted === 'update';
    const action = overwrites && this.keep ? 'keep' : wanted;
    const key = fold(name);
    const earlier = this.byName.get(key);
    if (earlier && (earlier.name !== name || String(earlier.content) !== String(content))) {
      throw new InputError(`Two different images would share ${name}. Rename or move one of them.`);
    }
    const stamp = overwrites && !this.keep ? this.dir.stamp(name) : undefined;
    this.byName.set(key, { name, kind, action, content, stamp });
    return action;
  }

  /** A file that must hold exactly `content`. */
  addExact(wantedName: string, kind: FileKind, content: string | Buffer): Action {
    const name = this.dir.at(wantedName);
    if (!name) return this.add(wantedName, kind, 'create', content);
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    const existing = attempt(() => this.dir.read(name, Math.max(LIMITS.sidecarBytes, bytes.length)));
    return this.add(
      name,
      kind,
      existing instanceof InputError || !bytes.equals(existing) ? 'replace' : 'unchanged',
      content,
    );
  }
}
