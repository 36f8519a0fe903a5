"""windIO as it is found. The made-up blade is a tube of 2 m diameter, so a width w takes w / 2π of the perimeter."""

import re
from collections import Counter

import numpy as np
import pytest
from made_up_blades import MATERIALS, layer, random_turbine, table, turbine

from ccx_bridge.blade.checking import checked
from ccx_bridge.blade.layup import plies_of, segments, stacked
from ccx_bridge.blade.reading import blade_from, load_blade
from ccx_bridge.blade.sections import mass_properties
from ccx_bridge.blade.windio import example_path
from ccx_bridge.blade.windio_writer import to_windio
from ccx_bridge.errors import InputError
from ccx_bridge.files.yaml_file import read_yaml, to_yaml
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.notes import Notes

TENTH = table(0.2 * np.pi)
FLAT = {"rotation": {"fixed": "twist"}}


@pytest.fixture
def load(write):
    return lambda content, notes=None: load_blade(str(write("blade.yaml", content)), notes or Notes())


@pytest.mark.parametrize(
    ("place", "start", "width"),
    [
        ({}, 0, 1),
        ({"start_nd_arc": table(0.2), "end_nd_arc": table(0.3)}, 0.2, 0.1),
        ({"start_nd_arc": table(0.95), "end_nd_arc": table(0.05)}, 0.95, 0.1),
        ({"start_nd_arc": table(1, 0.9), "end_nd_arc": table(1, 0.1)}, 0.95, 0.1),
        ({"start_nd_arc": table(0, 0.9), "end_nd_arc": table(0, 0.1)}, 0.95, 0.1),
        ({"start_nd_arc": table(0.2), "width": TENTH}, 0.2, 0.1),
        ({"end_nd_arc": {"fixed": "TE"}, "width": TENTH, "side": "pressure"}, 0.9, 0.1),
        ({"start_nd_arc": {"fixed": "TE"}, "end_nd_arc": {"fixed": "LE"}}, 0, 0.5),
        ({"midpoint_nd_arc": {"fixed": "LE"} | table(0), "width": TENTH}, 0.45, 0.1),
        ({"midpoint_nd_arc": {"fixed": "TE"}, "width": TENTH}, 0.95, 0.1),
        ({"midpoint_nd_arc": table(0.01), "width": TENTH}, 0.96, 0.1),
        ({"start_nd_arc": {"fixed": "tail"}, "end_nd_arc": {"fixed": "cap"}}, 0.05, 0.55),
        ({"start_nd_arc": {"fixed": "cap"}, "end_nd_arc": {"fixed": "tail"}}, 0.7, 0.25),
        ({"start_nd_arc": {"fixed": "cap"}, "width": TENTH}, 0.7, 0.1),
        # Half a radius behind the axis lies 60° round from the trailing edge. The twist of 18° takes 0.05 off.
        ({"offset_y_pa": table(0.5), "rotation": table(0), "width": TENTH, "side": "suction"}, 1 / 6 - 0.05, 0.1),
        ({"offset_y_pa": table(0.5), **FLAT, "width": TENTH, "side": "suction"}, 1 / 6 - 0.1, 0.1),
        ({"offset_x_pa": table(0), "rotation": table(-np.pi / 10), "width": TENTH, "side": "pressure"}, 0.65, 0.1),
    ],
)
def test_each_way_of_placing_a_layer(load, place, start, width):
    cap = layer("cap", start_nd_arc=table(0.6), end_nd_arc=table(0.7))
    tail = layer("tail", midpoint_nd_arc={"fixed": "TE"}, width=TENTH)
    blade = load(turbine([layer("it", **place), cap, tail], twist=table(np.pi / 10)))
    assert blade.shape.twist(0.5) == pytest.approx(18)
    assert blade.layers[0].extent(0.5) == pytest.approx((start, width), abs=1e-3)


def test_a_web_stands_at_its_offset(load):
    web = {"name": "web", "offset_y_pa": table(-0.5), **FLAT}
    blade = load(turbine([layer("skin"), layer("skin", web="web")], [web]))
    assert (blade.webs[0].suction(0.5), blade.webs[0].pressure(0.5)) == pytest.approx((1 / 3, 2 / 3), abs=1e-3)
    area = np.pi * (1 - 0.99**2) + 0.01 * (np.sqrt(3) - 0.02)
    assert mass_properties(blade).mass == pytest.approx(1900 * 20 * area, rel=2e-3)


def test_stored_arcs_give_way_when_they_contradict_the_width(load):
    stale = {"start_nd_arc": table(0.4), "end_nd_arc": table(0.6), "midpoint_nd_arc": {"fixed": "LE"}, "width": TENTH}
    blade = load(turbine([layer("nose", **stale)]), notes := Notes())
    assert blade.layers[0].extent(0.5) == pytest.approx((0.45, 0.1), abs=1e-3)
    assert "arcs of 'nose' contradict" in notes.warnings[0]


def test_steps_tiny_negatives_exponents_anchors_twice_and_crlf(load):
    stepped = {"grid": [0, 0.5, 0.5, 1], "values": [0.02, 0.02, -1e-17, 0]}
    text = to_yaml(turbine([layer("skin", thickness=table(8e-5)), layer("skin", thickness=stepped)]))
    text = f"a: &x 1\nb: &x 2\n{text}".replace("40000000000.0", "40e9").replace("\n", "\r\n")
    blade = load(text)
    assert blade.materials["glass"].E1 == 4e10
    expected = 1900 * 10 * np.pi * (2 - (1 - 8e-5) ** 2 - (1 - 0.02008) ** 2)
    assert mass_properties(blade).mass == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(("given", "warns"), [(np.pi / 4, False), (45, True)])
def test_angles_of_version_1_are_radians_unless_they_cannot_be(load, given, warns):
    blade = load(turbine([layer("skin", fiber_orientation=table(given))]), notes := Notes())
    assert blade.layers[0].courses[0].angle(0.5) == pytest.approx(45)
    assert any("read as degrees" in text for text in notes.warnings) == warns


def test_a_misspelt_optional_key_is_named(load):
    load(turbine([layer("skin", fibre_orientation=table(1))]), notes := Notes())
    assert "'fibre_orientation' of 'skin' is ignored. Did you mean 'fiber_orientation'?" in notes.warnings[0]


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ({"material": "glas"}, "the material 'glas' is not defined. Did you mean 'glass'?"),
        ({"start_nd_arc": {"fixed": "cup"}}, "the layer 'cup' is not defined. Did you mean 'cap'?"),
        ({"start_nd_arc": {"fixed": "cap"}, "width": TENTH}, "in a circle"),
        ({"width": TENTH}, "'cap' has a width, but nothing to lay it from"),
        ({"midpoint_nd_arc": table(0.5)}, "'width' is missing"),
        ({"midpoint_nd_arc": table(0.5), "width": table(600)}, "Is it in mm?"),
        ({"offset_y_pa": table(0), "width": TENTH}, "'side' must be suction or pressure"),
        ({"offset_y_pa": table(300), "width": TENTH, "side": "suction"}, "'cap' lies outside the section"),
    ],
)
def test_what_cannot_be_placed_is_refused_by_name(load, place, words):
    with pytest.raises(InputError, match=re.escape(words)):
        load(turbine([layer("cap", **place)]))


def test_the_incomplete_example_of_2020_is_refused_by_name(data):
    with pytest.raises(InputError, match=r"(?s)airfoil 'cylinder' is not defined.*paint, ud, balsa, biax"):
        load_blade(str(data / "blades/v1/windIO_2020_turbine_example.yaml"), Notes())


def test_rotor_and_polars_of_each_layout_equal_those_of_version_2(data):
    new = load_blade("windio:IEA-15-240-RWT", Notes())
    for name in ("IEA-15-240-RWT", "IEA-15-240-RWT_release1.0"):
        old = load_blade(str(data / f"blades/v1/{name}.yaml"), Notes())
        given = old.turbine.model_dump(exclude_none=True)
        assert len(given) == 12
        assert given == pytest.approx({key: getattr(new.turbine, key) for key in given}, rel=0.01)
        lifts = [blade.shape.stations[-1].polar.coefficients[680:760, 0] for blade in (old, new)]
        assert lifts[0] == pytest.approx(lifts[1], abs=0.05)


def test_placeholder_arcs_of_version_2_are_worked_out_again(tmp_path):
    content = read_yaml(example_path("IEA-15-240-RWT"))
    stored = blade_from(content, tmp_path, Notes())
    for anchor in content["components"]["blade"]["structure"]["anchors"]:
        if anchor["name"].startswith(("Spar", "web")):
            anchor |= {"start_nd_arc": table(0), "end_nd_arc": table(1)}
    derived = blade_from(content, tmp_path, Notes())
    assert derived.layers[2].extent(0.5) == pytest.approx(stored.layers[2].extent(0.5), abs=0.005)
    assert derived.webs[1].pressure(0.5) == pytest.approx(stored.webs[1].pressure(0.5), abs=0.005)


def test_strengths_that_are_missing_or_impossible_are_named_and_not_assessed(data):
    for name, words in (("nrel5mw", "missing strength S"), ("IEA-15-240-RWT_release1.0", "is '74 MPa' meant?")):
        blade = load_blade(str(data / f"blades/v1/{name}.yaml"), notes := Notes())
        assert words in " ".join(notes.warnings)
        assert not any(0 < strength < 1e4 for material in blade.plain_materials for strength in material.strengths)


def test_a_material_with_three_moduli_is_orthotropic_even_if_the_file_does_not_say_so(load):
    glass = {key: value for key, value in MATERIALS[0].items() if key != "orth"}
    assert not load(turbine([layer("skin")]) | {"materials": [glass]}).materials["glass"].isotropic


def test_an_exported_blade_has_the_same_walls_in_few_layers(load, small_blade, tmp_path):
    slanting = [{"span": [3, 9], "values": arcs} for arcs in ([0.05, 0.4], [0.15, 0.6])]
    small_blade["zones"] += [
        {"name": "patch", "span": [2, 5], "chord": [0.1, 0.5], "side": "suction", "layup": "[0_6/±45]", "add": True},
        {
            "name": "tape",
            "arc": [0.97, 0.04],
            "layup": "[triax_2]",
            "scale": {"span": [2, 3.3, 7], "values": [1, 3, 1]},
        },
        {"name": "wound", "span": [0, 4], "layup": "[30]", "add": True, "helical": True},
        {"name": "slant", "span": [3, 9], "arc": slanting, "layup": "[0/90]"},
        {"name": "foot", "span": [2, 3], "web": "web", "layup": "[0_3]"},
    ]
    ours = load(small_blade)
    theirs = checked(blade_from(to_windio(ours, Notes()), tmp_path, Notes()), Notes())
    assert len(theirs.layers) < 3 * sum(len(each.courses) for each in ours.layers)

    def wall(blade, position, arc, web):
        (found,) = (each for each in segments(blade, position, web) if each.start <= arc < each.end)
        plies = stacked([ply for each in found.layers for ply in plies_of(blade, each, [position], arc < 0.5)]).plies
        return [(ply.material.name, round(ply.angle, 6), round(ply.thickness, 8)) for ply in plies]

    for position, arc in np.random.default_rng(0).random((150, 2)):
        for web in (None, "web"):
            assert wall(theirs, position, arc, web) == wall(ours, position, arc, web)


@pytest.mark.parametrize("seed", range(12))
def test_a_random_blade_gives_a_valid_mesh_with_the_mass_of_its_sections(load, seed):
    mesh = mesh_blade(load(random_turbine(seed)), 400 if seed < 10 else 1600)
    uses = Counter(mesh.elements[mesh.wall == 0, 4:].ravel().tolist())
    ends = np.union1d(mesh.station_nodes(0), mesh.station_nodes(len(mesh.spans) - 1))
    assert all(count == 2 or node in ends for node, count in uses.items())
    assert set(mesh.elements[(mesh.wall > 0) & (mesh.column == 0), 7].tolist()) <= set(uses)
    assert mesh.wall.max() == 1 + seed // 3 % 3
    assert (np.einsum("egi,ei->eg", mesh.gauss_areas, mesh.axes[:, 2]) > 0).all()
    meshed = np.bincount(mesh.material_of_point, mesh.point_volumes * mesh.at_points("density"))
    by_material = dict(zip((material.name for material in mesh.materials), meshed, strict=True))
    by_material = {name: mass for name, mass in by_material.items() if "trailing edge bond" not in name}
    assert by_material == pytest.approx(mass_properties(mesh.blade).by_material, rel=0.04)  # as for the public blades


def of_a_turbine(content, **assembly):
    return content | {"assembly": assembly, "components": content["components"] | {"hub": {"diameter": 2.0}}}


def test_axis_is_scaled_to_the_rotors_diameter_with_a_warning(load):
    blade = load(of_a_turbine(turbine([layer("skin")]), rotor_diameter=32.0), notes := Notes())
    assert blade.shape.span(1.0) == pytest.approx(15)
    assert "rotor_diameter" in " ".join(notes.warnings)


@pytest.mark.parametrize(("side", "start"), [("suction", 0), ("pressure", 0.5)])
def test_layer_with_a_side_alone_covers_that_side(load, side, start):
    blade = load(turbine([layer("skin"), layer("core", "foam", side=side)]))
    assert blade.layers[1].extent(0.5) == pytest.approx((start, 0.5), abs=1e-3)


def test_layers_and_webs_are_placed_by_their_names(load):
    cap = {"offset_y_pa": table(0), "width": TENTH, **FLAT}
    layers = [layer("skin"), layer("Spar_Cap_SS", side="suction", **cap), layer("Spar_Cap_PS", side="pressure", **cap)]
    layers += [layer(name, width=TENTH) for name in ("LE_reinforcement", "TE_reinforcement_SS", "TE_reinforcement_PS")]
    layers += [layer("skin", web=name) for name in ("web0", "web1")]
    blade = load(turbine(layers, [{"name": "web0"}, {"name": "web1"}]), notes := Notes())
    assert [each.extent(0.5)[0] for each in blade.layers[3:6]] == pytest.approx([0.45, 0, 0.9], abs=1e-3)
    assert sorted(web.suction(0.5) for web in blade.webs) == pytest.approx([0.2, 0.3], abs=1e-3)
    assert "web0" in " ".join(notes.warnings)


def test_class_gives_the_site_and_the_lower_limit_gives_the_speed(load):
    content = to_windio(load(turbine([layer("skin")])), Notes())
    content = of_a_turbine(content, turbine_class="III", turbulence_class="A", hub_height=-30.0, marine_hydro=True)
    blade = load(content | {"control": {"max_rotor_speed": 33.0, "max_allowable_blade_tip_speed": 70.0}})
    assert blade.site.defaults() == {"mean_wind": 7.5, "turbulence": "A", "air_density": 1025}
    assert blade.turbine.max_rpm == pytest.approx(70 / 21 * 30 / np.pi)


def test_predefined_anchors_are_the_corners_of_a_blunt_edge(load):
    square = {"x": [1, 0.5, 0, 0, 0, 0.5, 1], "y": [0.25, 0.25, 0.25, 0, -0.25, -0.25, -0.25]}
    content = to_windio(load(turbine([layer("skin"), layer("it")], outlines={0.0: square, 1.0: square})), Notes())
    own = content["components"]["blade"]["structure"]["layers"][1]
    for key, name in (("start_nd_arc", "TE_SS"), ("end_nd_arc", "TE_PS")):
        own[key] = {"anchor": {"name": name, "handle": key}}
    assert load(content).layers[1].extent(0.5) == pytest.approx((1 / 12, 5 / 6), abs=0.01)


def test_single_curve_and_toughness_are_kept_and_unknown_keys_named(load):
    glass = MATERIALS[0] | {"A": 9e8, "m": 9, "R": 0.1, "GIc": 300, "GIIc": 3000, "Xt": [1e9, 5e7, 5e7]}
    blade = load(turbine([layer("skin", colour="red")]) | {"materials": [glass]}, notes := Notes())
    material = blade.materials["glass"]
    (curve,) = material.life[0].curves
    assert (curve.strength, curve.slope, material.GIc, material.GIIc) == (9e8, 9, 300, 3000)
    assert "'colour'" in " ".join(notes.warnings)
