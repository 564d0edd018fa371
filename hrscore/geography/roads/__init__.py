"""A road file becomes travel between a dataset's places.

``files``, ``times`` and ``apart`` are the way in. The other modules load pyproj, shapely or the extra
``hrscore[roads]``, and are imported only when a road file is read.
"""
