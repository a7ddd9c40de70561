import { InputError } from './errors.ts';

/** A problem with one picture, such as being damaged or saved again mid-run. An update can go ahead without it. */
export class PictureError extends InputError {
  constructor(
    readonly picture: string,
    message: string,
  ) {
    super(message);
  }
}
