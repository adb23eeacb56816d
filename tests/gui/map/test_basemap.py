import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from engine.model.network import Network
from gui.map.basemap import draw_ground
from gui.map.projection import Mercator
from gui.map.world import world
from gui.plots.frame import Frame
from gui.plots.scales import round_length, ticks
from gui.theme import LIGHT


@pytest.mark.parametrize(
    "places", [[(51.4, 35.7), (51.9, 36.0)], [(179.8, -16.8), (-179.9, -16.5)], [(18.9, 69.6), (19.5, 69.8)]]
)
def test_the_scale_is_true_and_places_come_back(places):
    places = np.array(places)
    projection = Mercator.around(places)
    xy = projection.project(places)
    km = np.hypot(*(xy[1] - xy[0])) * projection.km_per_unit(xy[:, 1].mean())
    assert km == pytest.approx(Network(places, geographic=True).distance(0, 1), rel=1e-3)
    assert projection.place(*xy[1]) == pytest.approx(places[1])


@pytest.mark.parametrize("reach", [2, 300, 3000])
def test_land_and_sea_are_where_they_belong_at_any_zoom(reach):
    def ground(place):
        image = QImage(200, 200, QImage.Format.Format_RGB32)
        projection = Mercator(*place)
        y = projection.project(np.array([place]))[0, 1]
        with QPainter(image) as painter:
            draw_ground(painter, Frame(200, 200, -reach, reach, y - reach, y + reach), projection, LIGHT)
        return image.pixelColor(100, 100).name()

    tehran, chukotka, brasilia, atlantic, arabian_sea = (51.4, 35.2), (-178, 67.3), (-47.9, -15.8), (-30, 30), (64, 15)
    assert ground(tehran) == ground(chukotka) == ground(brasilia) != ground(atlantic) == ground(arabian_sea)


def test_the_largest_town_in_view_comes_first():
    assert world().town_names[world().towns_within((50, 34, 53, 37), 1)[0]] == "Tehran"


def test_scales_use_round_numbers():
    assert [round_length(length) for length in (0.07, 1, 49, 230)] == pytest.approx([0.05, 1, 20, 200])
    assert [text for _, text in ticks(950, 3100, 2)] == ["1,000", "2,000", "3,000"]
