import { PictureError } from '../../common/picture-error.ts';

/** The error for a picture that cannot be decoded. Work on other pictures can go ahead without it. */
export class DamagedPicture extends PictureError {}

/** The `PictureError` in an error's chain of causes, or undefined if the failure was not due to one picture. */
export function pictureErrorIn(error: unknown): PictureError | undefined {
  if (error instanceof PictureError) return error;
  return error instanceof Error ? pictureErrorIn(error.cause) : undefined;
}
