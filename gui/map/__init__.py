"""The map of a design: projection, basemap, layers and the widget that shows them."""
