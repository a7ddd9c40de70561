export interface TransparencyInfo {
  /** For a palette image, an index. */
  readonly noData?: string;
  /** A `.msk` beside it. */
  readonly maskFile?: string;
  /** Where the mask starts that GDAL keeps at the end of a JPEG. */
  readonly maskStart?: number;
  /** It has a mask or a colour key of any kind. */
  readonly masked: boolean;
}
