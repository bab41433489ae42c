"""Draws a file to a PNG with VTK, for data.rs: data_vtk.py terrain|points|volume IN OUT.

Prints the seconds that it took after the imports, and the device's name.
"""

import sys
import time

# These two register the OpenGL classes.
import vtkmodules.vtkRenderingOpenGL2
import vtkmodules.vtkRenderingVolumeOpenGL2  # noqa: F401
from vtkmodules.vtkCommonDataModel import vtkPiecewiseFunction
from vtkmodules.vtkCommonExecutionModel import vtkPolyDataAlgorithm
from vtkmodules.vtkFiltersCore import vtkPolyDataNormals
from vtkmodules.vtkFiltersGeneral import vtkTableToPolyData, vtkWarpScalar
from vtkmodules.vtkFiltersGeometry import vtkImageDataGeometryFilter
from vtkmodules.vtkIOImage import vtkPNGReader, vtkPNGWriter
from vtkmodules.vtkIOInfovis import vtkDelimitedTextReader
from vtkmodules.vtkIOLegacy import vtkStructuredPointsReader
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkColorTransferFunction,
    vtkPolyDataMapper,
    vtkProp,
    vtkRenderer,
    vtkRenderWindow,
    vtkVolume,
    vtkWindowToImageFilter,
)
from vtkmodules.vtkRenderingVolume import vtkGPUVolumeRayCastMapper


def coloured(source: vtkPolyDataAlgorithm, array: str) -> vtkActor:
    source.Update()
    mapper = vtkPolyDataMapper()
    mapper.SetInputConnection(source.GetOutputPort())
    mapper.SetScalarModeToUsePointFieldData()
    mapper.SelectColorArray(array)
    mapper.SetScalarRange(source.GetOutput().GetPointData().GetArray(array).GetRange())
    actor = vtkActor()
    actor.SetMapper(mapper)
    return actor


def terrain(path: str) -> vtkProp:
    reader = vtkPNGReader()
    reader.SetFileName(path)
    reader.Update()
    heights = reader.GetOutput().GetPointData().GetScalars()
    lowest, highest = heights.GetRange()
    flat = vtkImageDataGeometryFilter()
    flat.SetInputConnection(reader.GetOutputPort())
    raised = vtkWarpScalar()
    raised.SetInputConnection(flat.GetOutputPort())
    side = max(reader.GetOutput().GetDimensions())
    raised.SetScaleFactor(0.05 * side / (highest - lowest))
    shaded = vtkPolyDataNormals()
    shaded.SetInputConnection(raised.GetOutputPort())
    shaded.SplittingOff()
    shaded.ConsistencyOff()
    return coloured(shaded, heights.GetName())


def points(path: str) -> vtkProp:
    reader = vtkDelimitedTextReader()
    reader.SetFileName(path)
    reader.SetHaveHeaders(True)
    reader.DetectNumericColumnsOn()
    cloud = vtkTableToPolyData()
    cloud.SetInputConnection(reader.GetOutputPort())
    cloud.SetXColumn("x")
    cloud.SetYColumn("y")
    cloud.SetZColumn("z")
    actor = coloured(cloud, "intensity")
    actor.GetProperty().SetPointSize(2)
    return actor


def volume(path: str) -> vtkProp:
    reader = vtkStructuredPointsReader()
    reader.SetFileName(path)
    reader.Update()
    lowest, highest = reader.GetOutput().GetScalarRange()
    opacity, colours = vtkPiecewiseFunction(), vtkColorTransferFunction()
    opacity.AddSegment(lowest, 0, highest, 0.2)
    colours.AddRGBSegment(lowest, 0.27, 0, 0.33, highest, 0.99, 0.91, 0.14)
    mapper = vtkGPUVolumeRayCastMapper()
    mapper.SetInputConnection(reader.GetOutputPort())
    prop = vtkVolume()
    prop.SetMapper(mapper)
    prop.GetProperty().SetScalarOpacity(opacity)
    prop.GetProperty().SetColor(colours)
    prop.GetProperty().SetInterpolationTypeToLinear()
    return prop


def main(kind: str, source: str, target: str) -> None:
    start = time.perf_counter()
    renderer = vtkRenderer()
    makers = {"terrain": terrain, "points": points, "volume": volume}
    renderer.AddViewProp(makers[kind](source))
    window = vtkRenderWindow()
    window.SetOffScreenRendering(True)
    window.SetMultiSamples(0)
    window.SetSize(1280, 720)
    window.AddRenderer(renderer)

    # Versine's default view.
    camera = renderer.GetActiveCamera()
    camera.SetPosition(0.468, -0.749, 0.469)
    camera.SetViewUp(0, 0, 1)
    camera.SetViewAngle(45)
    renderer.ResetCameraScreenSpace(0.88)
    window.Render()

    picture = vtkWindowToImageFilter()
    picture.SetInput(window)
    picture.ShouldRerenderOff()
    writer = vtkPNGWriter()
    writer.SetInputConnection(picture.GetOutputPort())
    writer.SetFileName(target)
    writer.Write()
    seconds = time.perf_counter() - start
    report = window.ReportCapabilities().partition("renderer string:")[2]
    print(seconds, report.partition("\n")[0].strip() or "an unknown device")


if __name__ == "__main__":
    main(*sys.argv[1:])
