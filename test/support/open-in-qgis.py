"""Opens a layer file in QGIS as a drag would, and prints its layers and the colour drawn at each point given."""
import json, os, sys

os.environ["QT_QPA_PLATFORM"] = "offscreen"
from qgis.core import QgsApplication, QgsLayerDefinition, QgsMapRendererSequentialJob, QgsMapSettings, QgsProject, QgsPointXY
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

app = QgsApplication([], False)
app.initQgis()
project = QgsProject.instance()
QgsLayerDefinition.loadLayerDefinition(sys.argv[1], project, project.layerTreeRoot())
layers = [node.layer() for node in project.layerTreeRoot().findLayers()]
settings = QgsMapSettings()
settings.setLayers(layers)
settings.setDestinationCrs(layers[0].crs())
settings.setBackgroundColor(QColor(0, 0, 0, 0))
settings.setOutputSize(QSize(100, 100))
settings.setExtent(settings.fullExtent())
job = QgsMapRendererSequentialJob(settings)
job.start()
job.waitForFinished()
image = job.renderedImage()
places = [settings.mapToPixel().transform(QgsPointXY(*point)) for point in json.loads(sys.argv[2])]


def describe(layer):
    box = layer.extent()
    layer.dataProvider().bandStatistics(1)
    return {
        "name": layer.name(),
        "crs": layer.crs().authid(),
        "extent": [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()],
        "overviews": layer.dataProvider().hasPyramids(),
    }


colours = [image.pixelColor(int(place.x()), int(place.y())).getRgb() for place in places]
print(json.dumps({"layers": [describe(layer) for layer in layers], "colours": colours}), flush=True)
# Closing the layers is what saves their statistics.
project.clear()
os._exit(0)
