/** The numbers of the GeoTIFF keys that describe a CRS. */
export const GEO_KEY = {
  modelType: 1024,
  citation: 1026,
  geographic: 2048,
  geographicCitation: 2049,
  datum: 2050,
  meridian: 2051,
  angularUnits: 2054,
  meridianLongitude: 2061,
  toWgs84: 2062,
  projected: 3072,
  projectedCitation: 3073,
  projection: 3074,
  method: 3075,
  linearUnits: 3076,
  unitSize: 3077,
  standardParallel: 3078,
};

/** The key value that means "there is no EPSG code: other keys give the details". */
export const USER_DEFINED = 32767;

/** The EPSG code of the metre. */
export const METRE = 9001;

/** The value of the `modelType` key for a CRS in longitude and latitude. */
export const GEOGRAPHIC_MODEL = 2;
