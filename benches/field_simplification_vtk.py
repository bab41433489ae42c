"""Decimates tetrahedra with VTK, for field_simplification.rs: SCRIPT IN.vtu SCALARS SHARE.

Prints the CPU seconds that the filter took, and the number of tetrahedra that are left.
"""

import sys
import time

from vtkmodules.vtkFiltersCore import vtkUnstructuredGridQuadricDecimation
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def main(path: str, scalars: str, share: str) -> None:
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    decimation = vtkUnstructuredGridQuadricDecimation()
    decimation.SetInputData(reader.GetOutput())
    decimation.SetScalarsName(scalars)
    decimation.SetTargetReduction(1 - float(share))
    start = time.process_time()
    decimation.Update()
    print(time.process_time() - start, decimation.GetOutput().GetNumberOfCells())


if __name__ == "__main__":
    main(*sys.argv[1:])
