"""GDAL's side of the CRS sweep. `make DIR COUNT CODE...` words seeded EPSG codes in every way, and writes GeoTIFFs that
spell them out. `judge` reads a list of [definition, x, y] and says where on the Earth each is."""
import functools, json, random, re, sys
from osgeo import gdal, osr

gdal.UseExceptions()
osr.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")


@functools.cache
def crs_of(text):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(text)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def on_earth(crs, x, y):
    """Degrees from Greenwich on its own datum, which is quick, and then that datum and any shift that it is given."""
    own = osr.SpatialReference()
    own.ImportFromProj4(f"+proj=longlat +a={crs.GetSemiMajor()} +b={crs.GetSemiMinor()}")
    text = re.sub(r" \+(towgs84|nadgrids|geoidgrids)=\S+", "", crs.ExportToProj4())
    options = osr.CoordinateTransformationOptions()
    if crs.IsGeographic():
        unit = crs.GetAngularUnits() / 0.0174532925199433
        place = [x * unit + float(crs.GetAttrValue("PRIMEM", 1)), y * unit]
    else:
        options.SetOperation(f"+proj=pipeline +step +inv {text} +step +proj=unitconvert +xy_in=rad +xy_out=deg")
        place = osr.CoordinateTransformation(None, None, options).TransformPoint(x, y)[:2]
    datum = re.sub(r"[^a-z0-9]", "", crs.GetAttrValue("DATUM").lower())
    shift = [round(value, 3) for value in crs.GetTOWGS84()] if crs.HasTOWGS84() else None
    named = not re.match("unknown|unnamed|notspecified", datum)
    # Today's datums are within a metre or two of WGS 84, and GDAL names some of them only by their ellipsoid.
    named = named and (crs.GetSemiMajor() != 6378137 or not crs.IsGeographic())
    return {"place": list(place), "datum": datum if named else "", "shift": shift if shift and any(shift) else None}


def middle(crs):
    area = crs.GetAreaOfUse()
    east = area.east_lon_degree + 360 * (area.east_lon_degree < area.west_lon_degree)
    lon, lat = 0.4 * area.west_lon_degree + 0.6 * east, 0.4 * area.south_lat_degree + 0.6 * area.north_lat_degree
    if crs.IsGeographic():
        return [lon, lat]
    options = osr.CoordinateTransformationOptions()
    text = re.sub(r" \+(towgs84|nadgrids)=\S+", "", crs.ExportToProj4())
    options.SetOperation(f"+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step {text}")
    return osr.CoordinateTransformation(None, None, options).TransformPoint(lon, lat)[:2]


def describe(folder, code):
    crs = crs_of(f"EPSG:{code}")
    x, y = middle(crs)
    wordings = {dialect: crs.ExportToWkt([f"FORMAT={dialect}"]) for dialect in ("WKT1", "WKT1_ESRI", "WKT2")}
    rename = lambda wkt: re.sub(r'^(\w+)\["[^"]*"', r'\1["survey grid"', wkt)
    bare = rename(wordings["WKT1"].replace(f',AUTHORITY["EPSG","{code}"]', ""))
    wordings.update(renamed=bare, renamed_esri=rename(wordings["WKT1_ESRI"]))
    tiffs = []
    for kind, text in dict(code=f"EPSG:{code}", wkt=bare, proj=crs.ExportToProj4()).items():
        file = f"{folder}/{code}-{kind}.tif"
        dataset = gdal.GetDriverByName("GTiff").Create(file, 2, 2)
        dataset.SetSpatialRef(crs_of(text))
        dataset.SetGeoTransform([x, 1e-3, 0, y, 0, -1e-3])
        dataset = None
        read = gdal.Open(file).GetSpatialRef()
        if read and not read.IsLocal():
            tiffs.append({"kind": kind, "file": file, **on_earth(read, x, y)})
    places = {name: on_earth(crs_of(text), x, y) for name, text in wordings.items()}
    mapping = ",".join(map(str, crs.GetDataAxisToSRSAxisMapping()))
    return dict(code=code, x=x, y=y, mapping=mapping, wordings=wordings, places=places, tiffs=tiffs, **on_earth(crs, x, y))


def attempt(work, *args):
    try:
        return work(*args)
    except Exception:
        return None


if sys.argv[1] == "make":
    kinds = (osr.OSR_CRS_TYPE_PROJECTED, osr.OSR_CRS_TYPE_GEOGRAPHIC_2D)
    listed = [each for each in osr.GetCRSInfoListFromDatabase("EPSG") if each.type in kinds and not each.deprecated]
    # The judge goes by PROJ text, which leaves out the axes of 8044 and 8045.
    codes = set(range(32767)) - {8044, 8045}
    listed = sorted((each for each in listed if int(each.code) in codes), key=lambda each: int(each.code))
    random.Random(1977).shuffle(listed)
    # Transverse Mercator would crowd out all else, so every method gets its turn.
    seen = {}
    def turn(each):
        seen[each.projection_method] = seen.get(each.projection_method, 0) + 1
        return seen[each.projection_method]
    codes = [int(each.code) for each in sorted(listed, key=turn)][: int(sys.argv[3])]
    found = (attempt(describe, sys.argv[2], code) for code in sorted({*codes, *map(int, sys.argv[4:])}))
    print(json.dumps([each for each in found if each and all(abs(value) < 1e9 for value in each["place"])]).replace("Infinity", "1e99"))
else:
    judged = [attempt(lambda: on_earth(crs_of(text), x, y)) for text, x, y in json.load(sys.stdin)]
    print(json.dumps(judged).replace("Infinity", "1e99"))
