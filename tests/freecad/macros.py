"""Macros for freecadcmd."""

import FreeCAD
import numpy as np
import Part
from freecad.bladelife import api, objects


def shape_facts(source, elements, step):
    blade = api.new_blade(source, elements)
    shape = blade.Shape
    faces, zones = objects.model_of(blade)["faces"], {}
    for face, given in zip(shape.Faces, faces):
        zones[given["zone"]] = np.add(
            zones.get(given["zone"], 0), [face.Area / 1e6, given["mould_area"], given["mesh_area"]]
        )
    skin = Part.Shell([face for face, given in zip(shape.Faces, faces) if given["kind"] == "skin"])
    ends = [edge for edge in skin.Edges if len(skin.ancestorsOfType(edge, Part.Face)) == 1]
    middle = shape.BoundBox.Center.z
    api.export(blade, step)
    return {
        "valid": shape.isValid(),
        "shells": len(shape.Shells),
        "loose_skin_faces": len(skin.Faces) - len(shape.Shells[0].Faces),
        "open_edges_between_the_ends": sum(abs(edge.CenterOfMass.z / middle - 1) < 0.99 for edge in ends),
        "zones": {name: areas.tolist() for name, areas in zones.items()},
        "step_area_ratio": Part.read(step).Area / shape.Area,
    }


def sliced_stations(step, slices):
    document = FreeCAD.newDocument()
    imported = document.addObject("Part::Feature", "Imported")
    imported.Shape = Part.read(step)
    return api.definition(api.blade_from_cad([imported], slices, elements=300))["stations"]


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


def zone_edits_and_a_study():
    blade = api.new_blade(elements=400)
    blade.Document.UndoMode = 1
    blade.Document.saveAs("macro.FCStd")

    def face(zone):
        faces = objects.model_of(blade)["faces"]
        return max((k for k in range(len(faces)) if faces[k]["zone"] == zone), key=lambda k: faces[k]["mesh_area"])

    def area(zone):
        return sum(face["mesh_area"] for face in objects.model_of(blade)["faces"] if zone in face["zone"])

    facts, mass = {}, blade.Mass
    whole = objects.model_of(blade)["faces"][face("panels")]["mesh_area"]
    api.split_zone(blade, face("panels"), share=0.25)
    facts["split"] = area("split") / whole, blade.Mass / mass
    blade.Document.undo()
    api.add_patch(blade, face("web"), "[ud:2mm]", span=(2, 5))
    facts["patch"] = (blade.Mass - mass) / (area("patch") * 0.002 * 1915)
    api.assign_laminate(blade, face("nose"), "[triax_3]", "shield")
    facts["stack"] = sum(ply[2] for ply in api.face_stack(blade, face("shield")))
    results = api.run_study(api.add_study(blade, "static", {"loads": [{"type": "gravity"}]}))
    facts["largest_index"] = float(np.nanmax(api.element_values(results)))
    facts["report"] = results.Report
    return facts


def reopened(path):
    blade = FreeCAD.openDocument(path).Blade
    keys, mass = api.definition(blade), blade.Mass
    keys["zones"][0]["scale"] = 2
    api.set_definition(blade, keys)
    return blade.Shape.isValid(), blade.Mass / mass
