"""The offline basemap: coasts and borders from Natural Earth, towns from GeoNames. `build.py` remakes it."""

from pathlib import Path

PATH = Path(__file__).with_name("world.npz")
CREDIT = "Natural Earth · GeoNames (CC BY 4.0)"
STEP = 0.002  # degrees per stored unit, about 200 m
