"""Runs gdalinfo and gdal_translate through GDAL's own library, since starting them takes most of a test's time."""
import base64, json, os, sys
import numpy
from osgeo import gdal, osr

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")


def drawn(file, level=None):
    """Red, green, blue and opacity, pixel after pixel. Whatever is clear is all zeros."""
    dataset = gdal.Open(file)
    bands = [dataset.GetRasterBand(i + 1) for i in range(dataset.RasterCount)]
    colours = [band for band in bands if band.GetColorInterpretation() != gdal.GCI_AlphaBand]
    table = colours[0].GetColorTable()
    colours = [band if level is None else band.GetOverview(int(level)) for band in colours[: 3 if len(colours) > 2 else 1]]
    values = [band.ReadAsArray() for band in colours]
    opacity = numpy.max([band.GetMaskBand().ReadAsArray() for band in colours], axis=0)
    if table:
        entries = numpy.array([table.GetColorEntry(i) for i in range(table.GetCount())])[values[0]]
        values, opacity = [entries[..., i] for i in range(3)], numpy.minimum(opacity, entries[..., 3])
    pixels = numpy.dstack((values * 3)[:3] + [opacity]) * (opacity > 0)[..., None]
    return base64.b64encode(pixels.astype("uint8").tobytes()).decode()


def lonlat(file):
    """Where on the Earth the top left corner is."""
    dataset = gdal.Open(file)
    source, earth = dataset.GetSpatialRef(), osr.SpatialReference()
    earth.SetFromUserInput("OGC:CRS84")
    x, _, _, y, _, _ = dataset.GetGeoTransform()
    return json.dumps(osr.CoordinateTransformation(source, earth).TransformPoint(x, y)[:2])


def wkt(definition, dialect):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(definition)
    return crs.ExportToProj4() if dialect == "PROJ" else crs.ExportToWkt(["FORMAT=" + dialect])


def run(program, *args):
    if program in ("drawn", "lonlat", "wkt"):
        return globals()[program](*args)
    if program == "gdalinfo":
        flags = list(args[:-1])
        report = gdal.Info(args[-1], options=flags)
        return report if isinstance(report, str) else json.dumps(report)
    *flags, source, target = args
    gdal.Translate(target, source, options=flags)
    return ""


with open(sys.argv[1]) as requests, open(sys.argv[2], "w") as replies:
    for line in requests:
        request = json.loads(line)
        os.chdir(request["dir"])
        for key, value in request["env"].items():
            gdal.SetConfigOption(key, value)
        try:
            reply = {"out": run(*request["words"])}
        except Exception as error:
            reply = {"error": str(error)}
        for key in request["env"]:
            gdal.SetConfigOption(key, None)
        print(json.dumps(reply), file=replies, flush=True)
