<?xml version="1.0" encoding="UTF-8"?>
<!-- The formats that shared-mime-info lacks. Other programs' formats have a low weight, to give way to their own. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-versine-surf">
    <comment>Versine source</comment>
    <sub-class-of type="text/plain"/>
    <icon name="versine"/>
    <glob pattern="*.surf"/>
  </mime-type>
  <mime-type type="model/x-versine-progressive-mesh">
    <comment>Versine progressive mesh</comment>
    <icon name="versine"/>
    <glob pattern="*.vpm"/>
  </mime-type>
  <mime-type type="model/x-bezier-patches">
    <comment>Bezier patches</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.bpt" weight="40"/>
  </mime-type>
  <mime-type type="model/x-ply">
    <comment>PLY mesh or point cloud</comment>
    <glob pattern="*.ply" weight="40"/>
  </mime-type>
  <mime-type type="model/x-off">
    <comment>OFF mesh</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.off" weight="40"/>
  </mime-type>
  <mime-type type="model/x-vtk">
    <comment>Legacy VTK data</comment>
    <glob pattern="*.vtk" weight="40"/>
  </mime-type>
  <mime-type type="model/x-vtk+xml">
    <comment>VTK XML data</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.vti" weight="40"/>
    <glob pattern="*.vtp" weight="40"/>
    <glob pattern="*.vtr" weight="40"/>
    <glob pattern="*.vts" weight="40"/>
    <glob pattern="*.vtu" weight="40"/>
  </mime-type>
  <mime-type type="image/x-nrrd">
    <comment>NRRD raster</comment>
    <glob pattern="*.nrrd" weight="40"/>
    <glob pattern="*.nhdr" weight="40"/>
  </mime-type>
</mime-info>
