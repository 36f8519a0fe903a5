"""Macros for freecadcmd."""

from collections import Counter

import FreeCAD
import numpy as np
import Part
from freecad.bladelife import api, objects


def soundness(blade):
    shape, faces = blade.Shape, objects.model_of(blade)["faces"]
    uses = Counter(edge.hashCode() for face in shape.Shells[0].Faces for edge in face.Edges)
    ends, middle = [edge for edge in shape.Shells[0].Edges if uses[edge.hashCode()] == 1], shape.BoundBox.Center.z
    return {
        "valid": shape.isValid(),
        "shells": len(shape.Shells),
        "loose_skin_faces": sum(face["kind"] == "skin" for face in faces) - len(shape.Shells[0].Faces),
        "open_edges_between_the_ends": sum(abs(edge.CenterOfMass.z / middle - 1) < 0.99 for edge in ends),
    }


def imported(step):
    feature = FreeCAD.newDocument().addObject("Part::Feature", "Imported")
    feature.Shape = Part.read(step)
    return feature


def shape_facts(source):
    blade = api.new_blade(source)
    api.export(blade, "blade.step")
    api.export(blade, "blade.inp")
    api.export(blade, "blade.yaml")
    api.export(blade, "turbine.yaml", windio=True)
    facts = {"mould": soundness(blade), "mould_zones": api.zone_areas(blade)}
    blade.Surface = "Mid-surface"
    blade.Document.recompute()
    facts.update(mid=soundness(blade), mid_zones=api.zone_areas(blade))
    facts["step_area"] = (step := imported("blade.step")).Shape.Area / 1e6
    facts["stations"] = api.definition(api.blade_from_cad([step], elements=100))["stations"]
    return facts


def bond_areas_and_stations(source, width):
    """The shape is laid on its side and turned end for end before it is sliced."""
    blade = api.new_blade(source, 300)
    blade.BondWidth = width
    blade.Document.recompute()
    areas = Counter()
    for face, given in zip(blade.Shape.Faces, objects.model_of(blade)["faces"]):
        areas[given["bond"]] += face.Area / 1e6 if given["bond"] else 0
    api.export(blade, "blade.step")
    (step := imported("blade.step")).Placement = FreeCAD.Placement(
        FreeCAD.Vector(50, 0, 9), FreeCAD.Vector(0, 1, 0), -90
    )
    return areas, api.definition(api.blade_from_cad([step], 15, elements=100))["stations"]


def section_curves(document, axis):
    """Three NACA 0018 sections, with chords of 1, 0.8 and 0.4 m and twists of 10, 5 and 0 degrees."""
    x = (1 - np.cos(np.linspace(0, np.pi, 40))) / 2
    half = 0.9 * (0.2969 * np.sqrt(x) - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1036 * x**4)
    outline = np.concatenate([np.stack([half, x - 0.3], 1)[::-1], np.stack([-half, x - 0.3], 1)[1:]])
    curves = []
    for span, chord, twist in ((0, 1000, 10), (3000, 800, 5), (8000, 400, 0)):
        c, s = np.cos(np.radians(twist)), np.sin(np.radians(twist))
        points = np.column_stack([chord * outline @ [[c, -s], [s, c]], np.full(len(outline), span)])
        spline = Part.BSplineCurve()
        spline.interpolate([FreeCAD.Vector(*point) for point in np.roll(points, axis + 1, axis=1)])
        curves.append(document.addObject("Part::Feature", "Section"))
        curves[-1].Shape = Part.Wire(spline.toShape())
    return curves


def stations_from_curves_and_loft():
    document = FreeCAD.newDocument()
    curves = section_curves(document, axis=0)
    loft = document.addObject("Part::Feature", "Loft")
    loft.Shape = Part.makeLoft([curve.Shape for curve in curves], True, True)
    return [api.definition(api.blade_from_cad(given, 9, elements=200))["stations"] for given in (curves, [loft])]


def egg(span, chord):
    """One smooth curve, which closes on itself far from its nose and its tail."""
    angles, curve = np.linspace(0, 2 * np.pi, 41)[:-1] + 1, Part.BSplineCurve()
    outline = zip(0.15 * np.sin(angles) * (1 - 0.5 * np.cos(angles)), np.cos(angles) / 2)
    curve.interpolate([FreeCAD.Vector(chord * x, chord * y, span) for x, y in outline], PeriodicFlag=True)
    return [curve.toShape()]


def lens(span, chord):
    """Two curves that meet at a kinked nose and a sharp tail."""
    nose, tail = (FreeCAD.Vector(0, side * chord / 2, span) for side in (-1, 1))
    return [
        Part.BSplineCurve([nose, FreeCAD.Vector(x * chord, -0.2 * chord, span), tail]).toShape() for x in (0.3, -0.2)
    ]


def box(span, chord):
    corners = [(0.2, 0.5), (0.2, -0.5), (-0.2, -0.5), (-0.2, 0.5), (0.2, 0.5)]
    return Part.makePolygon([FreeCAD.Vector(chord * x, chord * y, span) for x, y in corners]).Edges


def stations_from_lofts():
    """Open lofts from a chord of 1 m to one of 0.5 m, twisted by 10 degrees."""
    found = []
    for section in (egg, lens, box):
        loft = FreeCAD.newDocument().addObject("Part::Feature", "Loft")
        loft.Shape = Part.makeLoft([Part.Wire(section(0, 1000)), Part.Wire(section(5000, 500))])
        loft.Placement.Rotation = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), -10)
        found.append(api.definition(api.blade_from_cad([loft], 3, elements=100))["stations"])
    return found


def largest_face(blade, zone, bond=None):
    faces = objects.model_of(blade)["faces"]
    own = [k for k, face in enumerate(faces) if (face["zone"], face["bond"]) == (zone, bond)]
    return max(own, key=lambda k: blade.Shape.Faces[k].Area)


def zone_edits_and_a_study():
    blade = api.new_blade(elements=400)
    blade.Document.UndoMode = 1
    blade.Document.saveAs("macro.FCStd")

    def face(zone):
        return largest_face(blade, zone)

    def area(zone):
        faces = zip(blade.Shape.Faces, objects.model_of(blade)["faces"])
        return sum(face.Area / 1e6 for face, given in faces if zone in given["zone"])

    facts, mass = {}, blade.Mass
    whole = blade.Shape.Faces[face("panels")].Area / 1e6
    api.split_zone(blade, face("panels"), share=0.25)
    facts["split"] = area("split") / whole, blade.Mass / mass
    blade.Document.undo()
    api.add_patch(blade, face("web"), "[ud:2mm]", span=(2, 5))
    facts["patch"] = (blade.Mass - mass) / (area("patch") * 0.002 * 1915)
    api.assign_laminate(blade, face("nose"), "[triax_3]", "shield")
    facts["stack"] = sum(ply[2] for ply in api.face_stack(blade, face("shield")))
    bond = largest_face(blade, "cap + cap plies", "web, suction side")
    whole = blade.Shape.Faces[bond].Area / 1e6
    api.add_patch(blade, bond, "[ud:2mm]", name="tape")
    facts["tape"] = objects.model_of(blade)["areas"]["cap + cap plies + tape"] / whole
    blade.Document.undo()
    results = api.run_study(api.add_study(blade, "static", {"loads": [{"type": "gravity"}]}))
    facts["largest_index"] = float(np.nanmax(api.element_values(results)))
    facts["report"] = results.Report
    return facts


def named_parts(names):
    """A blade whose materials, patches and web have these names, and its results after saving and opening again."""
    blade = api.new_blade(elements=100)
    keys = api.definition(blade)
    keys["materials"].update({name: {"from": "glass_epoxy_ud", "thickness": "1 mm"} for name in names})
    keys["zones"] += [{"name": name, "add": True, "layup": f"[{name}]"} for name in names]
    keys["name"] = keys["webs"][0]["name"] = names[0]
    api.set_definition(blade, keys)
    blade.Document.saveAs("$(id) é.FCStd")
    study = api.add_study(blade, "static", {"title": names[0], "loads": [{"type": "gravity"}]})
    study.Label = names[1]
    results = api.run_study(study)
    results.Ply = next(ply for ply in results.getEnumerationsOfProperty("Ply") if names[0] in ply)
    blade.Document.save()
    FreeCAD.closeDocument(blade.Document.Name)
    results = FreeCAD.openDocument("$(id) é.FCStd").Results
    return results.Label, results.Ply, results.getEnumerationsOfProperty("Ply")


def reopened(path):
    """By way of a copy without the newest properties, as an earlier release would have saved it."""
    document = FreeCAD.openDocument(path)
    assert document.Blade.removeProperty("Surface") and document.Blade.removeProperty("BondWidth")
    document.saveAs(older := path.replace(".FCStd", "-older.FCStd"))
    FreeCAD.closeDocument(document.Name)
    blade = FreeCAD.openDocument(older).Blade
    keys, mass = api.definition(blade), blade.Mass
    keys["zones"][0]["scale"] = 2
    api.set_definition(blade, keys)
    return blade.Shape.isValid(), blade.Mass / mass
