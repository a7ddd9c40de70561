"""Opens each folder's layers.qlr in QGIS as a drag would, and saves what it draws of the top layer, as drawn-SHRINK.png."""
import json, os, sys

os.environ["QT_QPA_PLATFORM"] = "offscreen"
from qgis.core import QgsApplication, QgsLayerDefinition, QgsMapRendererSequentialJob, QgsMapSettings, QgsProject, QgsRectangle
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

app = QgsApplication([], False)
app.initQgis()
for job in json.load(sys.stdin):
    project = QgsProject()
    QgsLayerDefinition.loadLayerDefinition(os.path.join(job["dir"], "layers.qlr"), project, project.layerTreeRoot())
    left, top = job["corner"]
    width, height = job["size"]
    for shrink in job["shrinks"]:
        settings = QgsMapSettings()
        settings.setLayers([project.layerTreeRoot().findLayers()[0].layer()])
        settings.setBackgroundColor(QColor(0, 0, 0, 0))
        settings.setOutputSize(QSize(width // shrink, height // shrink))
        settings.setExtent(QgsRectangle(left, top - height, left + width, top))
        render = QgsMapRendererSequentialJob(settings)
        render.start()
        render.waitForFinished()
        render.renderedImage().save(os.path.join(job["dir"], f".drawn-{shrink}.png"))
    project.clear()
os._exit(0)
