"""Runs GDAL's programs through its own library, since starting them takes most of a test's time."""
import base64, json, os, sys
import numpy
from osgeo import gdal, osr
from osgeo_utils import gdal_retile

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


def complaints(file):
    """Every error and warning from reading all of its bands, masks and overviews."""
    said = []
    gdal.PushErrorHandler(lambda level, _, message: level >= gdal.CE_Warning and said.append(message))
    try:
        dataset = gdal.Open(file)
        for band in map(dataset.GetRasterBand, range(1, dataset.RasterCount + 1)):
            for level in [band, *map(band.GetOverview, range(band.GetOverviewCount()))]:
                level.ReadRaster()
                level.GetMaskBand().ReadRaster()
    except RuntimeError as error:
        said.append(str(error))
    gdal.PopErrorHandler()
    return json.dumps(said)


def beside_ground(file):
    """The darkest and lightest that any overview is within a pixel of where it shows."""
    dataset, values = gdal.Open(file), []
    band = dataset.GetRasterBand(1)
    for level in map(band.GetOverview, range(band.GetOverviewCount())):
        shows = numpy.pad(level.GetMaskBand().ReadAsArray() > 0, 1)
        near = shows[:-2, 1:-1] | shows[2:, 1:-1] | shows[1:-1, :-2] | shows[1:-1, 2:]
        values.append(level.ReadAsArray()[near])
    return json.dumps([int(pick(numpy.concatenate(values))) for pick in (numpy.min, numpy.max)])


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
    if program in ("drawn", "complaints", "beside_ground", "lonlat", "wkt"):
        return globals()[program](*args)
    if program == "gdalinfo":
        flags = list(args[:-1])
        report = gdal.Info(args[-1], options=flags)
        return report if isinstance(report, str) else json.dumps(report)
    if program == "gdal_retile.py":
        if gdal_retile.main([program, *args]) != 0:
            raise RuntimeError("failed")
        return ""
    *flags, source, target = args
    gdal.Translate(target, source, options=flags)
    return ""


with open(sys.argv[1], encoding="utf-8") as requests, open(sys.argv[2], "w") as replies:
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
