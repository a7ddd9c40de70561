"""Runs gdalinfo and gdal_translate through GDAL's own library, since starting them takes most of a test's time."""
import json, os, sys
from osgeo import gdal

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")


def run(program, *args):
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
