import numpy as np
import pytest
from scipy import integrate

from gearlife.mechanics.deep_contact.hertz import stresses_on_axis
from gearlife.mechanics.deep_contact.stress_field import passing_reduced_shear, reduced_shear, stress_field


def by_line_loads(y, z):
    """Flamant's line load, summed over the Hertz pressure (Johnson, Contact Mechanics, eq. 2.23)."""

    def total(weight):
        def integrand(s):
            return -2 / np.pi * np.sqrt(1 - s * s) * weight(y - s) / ((y - s) ** 2 + z * z) ** 2

        return integrate.quad(integrand, -1, 1)[0]

    return total(lambda d: d * d * z), total(lambda d: z**3), total(lambda d: d * z * z)


@pytest.mark.parametrize(("y", "z"), [(0, 0.786), (0.85, 0.5), (-0.85, 0.5), (1, 0.1), (2.5, 0.3), (-0.3, 4)])
def test_field_is_the_sum_of_line_loads(y, z):
    field = stress_field(y, z)
    assert (field.sigma_y, field.sigma_z, field.tau_yz) == pytest.approx(by_line_loads(y, z), abs=1e-7)


def test_surface_carries_the_hertz_pressure_and_nothing_at_or_beyond_its_edges():
    y = np.array([-3, -1, -0.6, 0, 1, 2])
    field = stress_field(y, 0.0, 1000)
    assert field.sigma_z == pytest.approx([0, 0, -800, -1000, 0, 0])
    assert field.sigma_y == pytest.approx(field.sigma_z)
    assert not field.tau_yz.any()


def test_principal_stresses_are_the_eigenvalues():
    field = stress_field(0.7, 0.4)
    tensor = [[field.sigma_x, 0, 0], [0, field.sigma_y, field.tau_yz], [0, field.tau_yz, field.sigma_z]]
    assert field.principal == pytest.approx(np.linalg.eigvalsh(tensor)[::-1])


def test_the_short_form_on_the_axis_agrees():
    depth = np.linspace(0, 20, 50)
    field = stress_field(0.0, depth)
    assert np.allclose(stresses_on_axis(depth), [field.sigma_x, field.sigma_y, field.sigma_z])


def test_passing_shear_is_the_largest_at_any_offset():
    depth = np.geomspace(0.64, 50, 12)
    everywhere = reduced_shear(np.linspace(0, 60, 60_001), depth[:, None]).max(axis=1)
    assert passing_reduced_shear(depth) == pytest.approx(everywhere, rel=1e-4)
