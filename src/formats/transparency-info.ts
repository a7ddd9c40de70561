export interface TransparencyInfo {
  /** The no-data value. For a palette image, it is a palette index. */
  readonly noData?: string;
  /** The name of the image's `.msk` sidecar. */
  readonly maskFile?: string;
  /** The byte offset of the mask that GDAL stores at the end of a JPEG. */
  readonly maskStart?: number;
  /** Whether the image has a mask or a colour key of any kind. */
  readonly masked: boolean;
}
