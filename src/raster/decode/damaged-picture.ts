import { InputError } from '../../common/errors.ts';

/** A picture that cannot be decoded. Work on the others can go ahead without it. */
export class DamagedPicture extends InputError {
  constructor(
    readonly picture: string,
    message: string,
  ) {
    super(message);
  }
}

/** The damage that stopped some work, such as a write, if that is what stopped it. */
export function damageBehind(error: unknown): DamagedPicture | undefined {
  if (error instanceof DamagedPicture) return error;
  return error instanceof Error ? damageBehind(error.cause) : undefined;
}
