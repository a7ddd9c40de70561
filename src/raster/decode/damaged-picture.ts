import { PictureError } from '../../common/picture-error.ts';

/** A picture that cannot be decoded. Work on the others can go ahead without it. */
export class DamagedPicture extends PictureError {}

/** The problem with one picture that stopped some work, such as a write, if that is what stopped it. */
export function damageBehind(error: unknown): PictureError | undefined {
  if (error instanceof PictureError) return error;
  return error instanceof Error ? damageBehind(error.cause) : undefined;
}
