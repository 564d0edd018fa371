"""Travel between a dataset's places, routed on a road file.

``files``, ``times`` and ``apart`` are the entry points. The other modules load pyproj, shapely or the extra
``hrscore[roads]``, and are imported only when a road file is read.
"""
