"""A survey in words."""

from hertzian import Antenna, Wire, survey

OVERHEAD = Antenna(10e6, [Wire((0, 0, 5), (0, 0, 6), 1, radius=0.01)])


def test_a_survey_claims_nothing_above_its_height():
    overhead, cut, whole = (str(survey(OVERHEAD, h_limit=1, below=z)) for z in (2, 5.5, 9))
    assert overhead == (
        "Up to z = 2 m, H is above 1 A/m nowhere outside the metal.\n"
        "Nothing above z = 2 m was surveyed."
    )
    assert "The region reaches that height, and may go higher." in cut
    assert "and up to z" not in cut
    assert "from the z axis, and up to z = 6.0" in whole
