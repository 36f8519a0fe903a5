# The label and description of every key of the study, blade and batch files, by the model that declares it.
# The FreeCAD forms, the JSON schemas and the manual show them.

studies.study.Study:
  format: [Format, "The version of the file's layout. This release reads 1."]
  analysis: [Analysis, "The kind of study, which decides what other keys it takes."]
  title: [Title, "The heading of the report. Without it, the analysis and the name of the blade or of the study file are used."]

studies.blade_study.BladeStudy:
  blade: [Blade, "The path of a blade file, a windIO file or a NuMAD blade; or windio:NAME for one of the windIO package's examples."]
  mesh: [Mesh, "How finely the blade is divided into shell elements."]
  materials: [Materials, "Changes to the blade's materials, and new ones, by name. An entry needs only the values that change."]
  doubtful_values: [Doubtful values, "Whether missing and implausible strengths are kept as given, or replaced by those of a like material in the library."]
  zones: [Added zones, "Layups or knock-downs that are laid after the blade's own zones."]
  masses: [Added masses, "Masses without stiffness, such as ice, besides the blade's own."]
  bonds: [Bond lines, "The trailing edge and the web feet. In a life, this sets their sizes and debonds; in other studies, it glues them with cohesive elements."]
  trailing_edge: [Trailing edge, "The adhesive and width of the bond that joins the two sides there."]
  stress_length: [Stress length, "How far along the span strains are averaged before plies are assessed. Without it, each section's mean radius is used."]
  rotor: [Rotor, "Values of the turbine that replace those in the blade's file."]
  load_factor: [Load factor, "Multiplies every load of the study."]

studies.life.service_study.ServiceStudy:
  years: [Service life, "How long the blade is to run."]
  site: [Site, "The wind that the turbine stands in, which also weights the wind bins of recorded loads. The site in the blade's file fills in what is left out."]
  recorded: [Recorded loads, "Loads from another program or from a test. Without them, the rotor is simulated in the site's wind."]
  aeroelastic: [Aeroelastic loads, "Whether the blade bends, twists and vibrates in the simulated wind; false takes a rigid rotor. Without it, simulated loads are aeroelastic."]
  ultimate: [Ultimate load, "The extreme load under which strength is checked."]

studies.life.settings.Settings:
  model: [Structural model, "Layered shells, or a faster thin-walled beam that has no local stress peaks, bond lines or flaws."]
  blocks: [Time blocks, "How the life is cut into steps, after each of which the aged blade is solved again."]
  thresholds: [Cycle thresholds, "Limits below which cycles are left out of the damage. Without them, every cycle counts."]
  collapse_stiffness: [Collapse stiffness, "The blade has collapsed when its flap, edge or torsion stiffness, or that of the fibres in any section, is below this share of the new value."]
  safety: [Own partial factors, "These enter the design checks only. The progressive life has none."]
  inspection: [Inspection, "Damage that was found at some age, with which the blade lives on. Without it, no remaining life or inspection interval is worked out."]
  ply_drops: [Ply drops, "Knocks the fibres' strength down wherever the layup drops plies. Without it, drops are not assessed."]
  partial_factors: [Named partial factors, "A set of factors on the resistance, built up check by check. Without it, those under 'safety' hold."]
  remedy: [Seek a remedy, "Where a check fails, finds plies that would mend it and confirms them. That takes up to four more solves."]

studies.blade_study.MeshEntry:
  elements: [Elements, "About how many shell elements. Without it, a study with checks refines the mesh until it meets the accuracy; modes, design, screening and sub-model studies take 2,000."]
  accuracy: [Accuracy, "The relative error that the mesh may leave in each check."]
  slenderness: [Element slenderness, "A typical element's length over its width. Without it, 9 is used, or 2 in studies that solve the blade's buckling modes."]

materials.entry.MaterialEntry:
  from: [Based on, "A material of the blade or the library, or a card's path, that supplies the values left out here. Without it, the blade's material of the same name does, if there is one."]
  card: [Material card, "The path of a file of material values, such as a coupon study writes. They are laid over the base material, and under the keys given here."]
  source: [Source, "Where the values come from. It is printed in the report."]
  kind: [Kind, "What the material serves as; only cores are checked in transverse shear. Without it, a new material is a ply, or a resin if it is isotropic."]
  fibre: [Fibre, "Picks the default fatigue curves and partial factors. Without it, a ply with E1 above 70 GPa counts as carbon, and any other as glass."]
  construction: [Construction, "How the fibres lie, which picks the default fatigue curves. Without it, the moduli decide."]
  thickness: [Ply thickness, "That of one ply or fabric in a layup. Without it, the layup must give one."]
  plies: [Fabric plies, "Makes this a fabric of several plies, from which it takes all its properties but its thickness."]
  density: [Density, "Mass per volume of the cured material. Every material of a blade needs it."]
  E: [Young's modulus, "Makes the material isotropic, in place of the constants of a ply."]
  G: [Shear modulus, "That of an isotropic material. Without it, it follows from Young's modulus and Poisson's ratio."]
  nu: [Poisson's ratio, "That of an isotropic material. Without it, it follows from E and G if they give a value from 0 to 0.5, and is otherwise 0.3."]
  E1: [Modulus E1, "The stiffness along the fibres. A ply needs it."]
  E2: [Modulus E2, "The stiffness across the fibres, in the ply's plane. A ply needs it."]
  E3: [Modulus E3, "The stiffness through the thickness. Without it, E2 is used."]
  G12: [Shear modulus G12, "The stiffness in shear in the ply's plane. A ply needs it."]
  G13: [Shear modulus G13, "The stiffness in shear through the thickness, along the fibres. Without it, G12 is used."]
  G23: [Shear modulus G23, "The stiffness in shear through the thickness, across the fibres. Without it, E2 / (2 + 2 nu23) is used."]
  nu12: [Poisson's ratio nu12, "The contraction across the fibres over the stretch along them. A ply needs it."]
  nu23: [Poisson's ratio nu23, "The contraction through the thickness over the stretch across the fibres. Without it, 0.3 is used for G23, and solid models estimate their own."]
  Xt: [Tensile strength Xt, "Along the fibres, or in any direction of an isotropic material. Without it, that mode is not assessed."]
  Xc: [Compressive strength Xc, "Along the fibres, or in any direction of an isotropic material, as a positive number. Without it, that mode is not assessed."]
  Yt: [Tensile strength Yt, "Across the fibres. Without it, an isotropic material takes Xt, and in a ply that mode is not assessed."]
  Yc: [Compressive strength Yc, "Across the fibres, as a positive number. Without it, an isotropic material takes Xc, and in a ply that mode is not assessed."]
  S: [Shear strength S, "In the ply's plane, and for a core also through its thickness. Without it, shear is not assessed."]
  GIc: [Toughness GIc, "The energy per area that opens a crack. With it, the material's name can stand for the interface of a bond line or a sub-model."]
  GIIc: [Toughness GIIc, "The energy per area that drives a crack in shear. Without it, an interface of this material takes GIc."]
  fatigue: [Fatigue life, "The laws for the cycles to failure. A direction without one takes the measured curves of its class of laminate, or else shifted Goodman."]
  damage_rule: [Damage rule, "How mixed cycles add up: with interaction, small cycles do more harm among large ones. Without it, fibre plies take interaction, and the rest linear."]
  strength_loss: [Strength loss, "How each strength falls with the cycles. A mode without a curve loses its strength linearly."]
  stiffness_loss: [Stiffness loss, "How each modulus falls with the cycles. Without a curve, a direction that takes the fatigue curves of ±45° coupons softens as they do, and others not at all."]
  failed_stiffness: [Stiffness after failure, "The share of a modulus that is left once its mode has failed. Without it, 1 % is left."]
  assess: [Assess, "False keeps the material from failing or ageing. Without it, a new material is assessed."]

materials.entry.FabricPlyEntry:
  material: [Material, "The name of this ply's material, which cannot itself be a fabric."]
  angle: [Angle, "The direction of the ply's fibres from the fabric's own 0° direction."]
  share: [Thickness share, "The ply's part of the fabric's thickness. Shares are scaled to add up to 1."]

materials.entry.FatigueEntry:
  slope: [S-N slope, "The exponent m for the design checks, to which the class's curves along the fibres are also turned. Without it, the checks take 14 for carbon and 10 for the rest."]
  law: [Law, "For directions without a model of their own: the measured curves of the class, or shifted Goodman with the slope. Without it, a slope alone keeps the measured curves."]
  fibre: [Along the fibres, "The life model for the stress in the ply's first direction. Without it, the general law holds."]
  transverse: [Across the fibres, "The life model for the stress in the ply's second direction. Without it, the general law holds."]
  shear: [In shear, "The life model for the shear stress in the ply's plane; its curves take R from -1 to 1. Without it, the general law holds."]

materials.entry.LifeEntry:
  slope: [Goodman slope, "The exponent m of the shifted Goodman rule. Give this, or Harris's A and B, or S-N curves."]
  A: [Harris A, "The intercept in Adam and Harris's constant-life model, u = A + B log N. It goes with B."]
  B: [Harris B, "The gradient in Adam and Harris's constant-life model, u = A + B log N. It goes with A."]
  f: [Harris f, "The constant that scales the amplitude in Adam and Harris's model. It counts only with A and B."]
  curves: [S-N curves, "Up to ten, each at a stress ratio of its own. Straight lines of constant life join them to each other and to the static strengths."]
  scatter: [Scatter, "The standard deviation of log10 of the life, which sets the range of a predicted life. Without it, 0.3 is used."]

materials.entry.CurveEntry:
  R: [Stress ratio, "The least stress of a cycle over the greatest. It cannot be 1."]
  strength: [Strength at one cycle, "Where the curve starts: the size of a cycle's larger peak is this times N^(-1/slope)."]
  slope: [Slope, "The exponent m: life goes with the stress to the power -m."]

materials.entry.StrengthLossEntry:
  fibre_tension: [Fibre tension, "The curve along which Xt falls. Without it, the loss is linear in the cycles."]
  fibre_compression: [Fibre compression, "The curve along which Xc falls. Without it, the loss is linear in the cycles."]
  matrix_tension: [Matrix tension, "The curve along which Yt falls. Without it, the loss is linear in the cycles."]
  matrix_compression: [Matrix compression, "The curve along which Yc falls. Without it, the loss is linear in the cycles."]
  shear: [Shear, "The curve along which S falls. Without it, the loss is linear in the cycles."]

materials.entry.StrengthCurveEntry:
  alpha: [Exponent alpha, "The outer one in (1 - x^beta)^(1/alpha), the share of the margin over the peak stress that is left at the logarithmic share x of the life."]
  beta: [Exponent beta, "The inner one in (1 - x^beta)^(1/alpha). The larger it is, the later the strength falls."]

materials.entry.StiffnessLossEntry:
  fibre: [Along the fibres, "The curve along which E1 falls. Without it, E1 holds until failure, unless this direction takes the fatigue curves of ±45° coupons."]
  transverse: [Across the fibres, "The curve along which E2 falls. Without it, E2 holds until failure, unless this direction takes the fatigue curves of ±45° coupons."]
  shear: [In shear, "The curve along which G12 falls. Without it, G12 holds until failure, unless this direction takes the fatigue curves of ±45° coupons."]

materials.entry.StiffnessCurveEntry:
  lambda: [Exponent lambda, "The inner one in (1 - x^lambda)^(1/gamma), the share of the loss of modulus that is still to come at the logarithmic share x of the life."]
  gamma: [Exponent gamma, "The outer one in (1 - x^lambda)^(1/gamma). The larger it is, the later the modulus falls."]
  failure_strain: [Failure strain, "The modulus ends at the peak stress over this strain. Without it, the strength over the modulus is used."]

blade.entries.WallEntry:
  name: [Name, "What results and other keys call this zone or web."]
  layup: [Layup, "The plies in stacking notation, such as [±45/0_4/core]s, from the outside in; in a web, from the leading edge back. A zone needs it unless it is added to what is there."]
  span: [Span, "Where it starts and ends, measured from the root. Without it, it runs along the whole blade."]
  arc: [Arc, "A zone's start and end, or a web's suction and pressure foot, in place of the chord. It runs from 0 at the trailing edge over the suction side to 1; on a web, over its height."]
  ply: [Ply material, "What a bare angle in the layup is made of. Without it, a zone or web in a blade file takes that file's own."]
  core: [Core, "What the word core in the layup stands for. Without it, a zone or web in a blade file takes that file's own."]
  scale: [Thickness scale, "A factor on every ply's thickness: one value, one for each end of the span, or a table along it."]
  turn: [Added angle, "Turns every ply of the layup: one value, or a table along the span."]

blade.entries.ZoneEntry:
  side: [Side, "Which half of the skin the zone lies on. It goes with neither an arc nor a web."]
  chord: [Chord range, "Where the zone starts and ends, as shares of the chord from the leading edge. It goes with neither an arc nor a web."]
  web: [On web, "The name of the web that the zone lies on. Without it, the zone lies on the skin."]
  add: [Add to existing, "Lays the plies on the inner face of those that are there, instead of replacing them."]
  helical: [Helical, "Winds the ply angles round the section towards rising arc, instead of mirroring them between the two sides."]
  knock_down: [Knock-down, "A factor on the static and fatigue strengths of all fibre plies in the wall here; or two, along the fibres and then across them and in shear."]

blade.entries.SpanwiseValue:
  span: [Spans, "Rising distances from the root at which the values hold."]
  values: [Values, "One for each span. Straight lines join them."]

blade.entries.CoreEntry:
  material: [Material, "The name of a material of the blade or the library."]
  thickness: [Thickness, "That of each core in a layup, unless the layup gives its own, as in core:20mm."]

blade.entries.MassEntry:
  name: [Name, "What the report calls this mass. Without it, it is numbered."]
  span: [Span, "One distance from the root for a point, or a start and an end for a line or an area. Without it, the mass runs along the whole blade."]
  mass: [Total mass, "The whole amount, spread over its place. Give this, a mass per length or a mass per area."]
  per_length: [Mass per length, "The amount on each length of span, in place of a total."]
  per_area: [Mass per area, "The amount on each area of wall, in place of a total. Its place must have a width."]
  scale: [Scale, "A factor along the span: one value, one for each end, or a table. A total mass keeps its sum, and is only spread by it."]
  side: [Side, "Which half of the skin carries the mass. It goes with neither an arc nor a web."]
  chord: [Chord range, "Its start and end as shares of the chord from the leading edge, or one share for a line. It goes with neither an arc nor a web."]
  arc: [Arc, "Its start and end, or one value for a line, in place of side and chord. It runs from 0 at the trailing edge over the suction side to 1; on a web, over its height."]
  web: [On web, "The name of the web that carries the mass. Without it, the skin does."]

studies.bond_lines.BondsEntry:
  adhesive: [Adhesive, "The name of a material of the blade, the study or the library. Without it, the library's ep135g3_adhesive is used."]
  interface: [Interface, "The bonds' toughness, strengths and Paris law: their keys, a card's path or a material's name. Without it, the adhesive's toughness is used with a measured Paris law."]
  thickness: [Thickness, "That of the adhesive, which counts only where the bonds are meshed as bricks. Without it, 3 mm is used."]
  width: [Width, "That of each bond, across its line. Without it, 3 % of the chord is used."]
  lines: [Lines, "The trailing edge and webs, by name: in a life, those on which debonds may start, and in other studies those that are glued. Without it, all count."]
  debonds: [Debonds, "Stretches of bond line that are parted from the start."]
  grow: [Debonds grow, "In a life, false keeps debonds from starting or growing, and true insists on a Paris law. Without it, they grow if the interface has one."]
  refinement: [Refinement, "In a life, a factor on the number of elements round each debond."]

materials.interface.Spring:
  GIc: [Toughness GIc, "The energy per area that opens a crack, in mode I."]
  GIIc: [Toughness GIIc, "The energy per area that drives a crack in shear, in mode II. Without it, GIc is used."]
  eta: [Mixed-mode exponent, "Benzeggagh and Kenane's: the toughness rises from GIc to GIIc with the share of shear to this power. The exponential law does not use it."]
  normal_strength: [Normal strength, "The peel stress at which damage starts. Cohesive elements cannot soften without it."]
  shear_strength: [Shear strength, "The sliding stress at which damage starts. Without it, the normal strength times √(GIIc / GIc) is used."]
  stiffness: [Penalty stiffness, "Stress per opening before damage, in the bilinear law. Without it, a stiff one is chosen, and bridging starts to soften at the same opening as the main law."]

materials.interface.InterfaceEntry:
  source: [Source, "Where the values come from. It is printed in the report."]
  law: [Cohesive law, "The shape of the curve of traction against opening. Cohesive fatigue needs the bilinear one."]
  bridging: [Fibre bridging, "A second bilinear law that acts beside the first, and needs its own normal strength. Without it, and in VCCT, no fibres bridge the crack."]
  fatigue: [Cohesive fatigue, "The constants of Dávila's CF20 model, by which a specimen's cohesive elements age under cycles."]
  paris: [Paris law, "How fast a sharp crack or a debond grows in fatigue. Without it, that growth is not assessed."]

materials.interface.CohesiveFatigue:
  gamma: [Endurance life gamma, "The number of cycles at which the model's S-N curve reaches the endurance limit."]
  epsilon: [Endurance ratio epsilon, "The endurance limit over the static strength, in mode I under fully reversed cycles."]
  eta: [Brittleness eta, "A factor on the exponent beta of the damage rate, which is -7 eta over log10 of the relative endurance limit."]
  p_offset: [Offset of p, "What is added to the exponent beta to give the damage law's other exponent, p."]

materials.interface.Paris:
  C: [Coefficient C, "The growth in one cycle that the law da/dN = C (G / Gc)^m gives at G = Gc."]
  m: [Exponent m, "The power of G / Gc with which the crack's growth rises, where G is the cycle's peak energy release rate."]
  threshold: [Threshold, "The peak energy release rate in mode I up to which nothing grows. In mixed modes it is the same share of the toughness."]
  R: [Load ratio, "The least load over the greatest in the tests that gave the constants. Other cycles are converted to it by their range of √G."]
  D1: [Threshold exponent D1, "Rounds the curve off towards the threshold. Without it, growth starts abruptly there."]
  D2: [Toughness exponent D2, "Makes growth run away as G nears the toughness. Without it, the power law holds all the way there."]
  reversed_share: [Reversed share, "How much of the part of a cycle beyond zero load counts towards its range."]

studies.bond_lines.DebondEntry:
  line: [Bond line, "The words trailing edge, or the name of a web."]
  side: [Side, "Which foot of a web has parted. It does not count at the trailing edge."]
  span: [Span, "Where the debond starts and ends, measured from the root."]

studies.blade_study.TrailingEdgeEntry:
  adhesive: [Adhesive, "The name of the bond's material. Without it, that of the bond lines is used, or else the library's ep135g3_adhesive."]
  width: [Width, "How far the bond reaches along the chord; it narrows to 15 % of the chord where it would be more. Without it, that of the bond lines is used, or else 3 % of the chord."]

blade.turbine.Turbine:
  blades: [Blades, "How many the rotor has. If neither the study nor the blade's file says, it has 3."]
  hub_radius: [Hub radius, "The distance from the shaft to the blade's root. Without it, 0 is used, or in a design 2.5 % of the rotor's radius."]
  hub_height: [Hub height, "The height of the rotor's centre above the ground. Without it, the rotor's diameter is used."]
  cone: [Cone angle, "Positive leans the blades upwind. Without it, they have none."]
  tilt: [Shaft tilt, "Positive lifts the hub. Without it, the shaft is level."]
  control: [Power control, "Pitch holds the rated power; stall keeps the highest speed and the fine pitch in any wind. Without it, the rotor pitches if it has a rated power."]
  rated_power: [Rated power, "The electrical output that the blades pitch to hold, and that a design needs. Without it, they never pitch to limit power."]
  efficiency: [Efficiency, "The electrical power over the shaft's. Without it, 0.95 is used."]
  min_rpm: [Lowest speed, "The slowest that the rotor turns in production. Without it, 0 is used if there is a tip-speed ratio, and otherwise the speed is fixed."]
  max_rpm: [Highest speed, "The fastest that the rotor turns in production, which is needed to simulate it. Without it, a design takes the speed at its rated wind."]
  tip_speed_ratio: [Tip-speed ratio, "The tip's speed over the wind's, held between the lowest and the highest speed. Without it, the speed is fixed, but a design takes 7."]
  fine_pitch: [Fine pitch, "The blade's angle below rated power, positive with the leading edge into the wind. Without it, 0 is used."]
  min_pitch: [Least pitch schedule, "Pairs of wind speed and the smallest pitch in that wind, joined by straight lines. Without it, the fine pitch is the only limit."]
  cut_in: [Cut-in wind, "The lowest mean wind in which the turbine runs. Without it, 3 m/s is used."]
  cut_out: [Cut-out wind, "The highest mean wind in which the turbine runs. Without it, 25 m/s is used."]

loads.site.Site:
  mean_wind: [Mean wind, "The annual average at the hub, for a Weibull curve. It goes with neither a logger nor wind classes."]
  weibull_shape: [Weibull shape, "The exponent k of the distribution of ten-minute means; 2 is Rayleigh's. It goes with neither a logger nor wind classes."]
  turbulence: [Turbulence, "A class of IEC 61400-1 (A+, A, B or C), or a reference intensity. It goes with neither a logger nor wind classes."]
  logger: [Wind logger, "A table of measured ten-minute records, in place of the Weibull curve."]
  classes: [Wind classes, "Kinds of ten-minute wind, each with its hours in a year, in place of the Weibull curve."]
  shear: [Wind shear, "The exponent of the power law by which the wind grows with height."]
  rotational_sampling: [Rotational sampling, "Lets the turbulence vary over the disc, so that the blade cuts through eddies. Otherwise the whole disc has the hub's."]
  length_scale: [Length scale, "That of Kaimal's spectrum of turbulence. Without it, 5.67 times the hub's height is used, up to 340 m."]
  air_density: [Air density, "The aerodynamic loads go in proportion to it."]
  seed: [Random seed, "Picks the turbulent records. The same one gives the same wind."]
  bin_width: [Bin width, "About how wide a range of mean wind each simulated bin or recorded series stands for."]
  duration: [Record length, "How long each simulated record of wind lasts."]
  records_per_bin: [Records per bin, "How many random records are simulated for each mean wind. Without it, three are, chosen from 96 to represent their damage unless the class has a gust or a lull."]
  slow_cycles: [Slow cycles, "Adds the cycles from changes of the mean wind, and from starts and stops. Without it, they are added unless wind classes are given."]

files.schema.FileEntry:
  path: [File, "Its path, from the study's folder. For recorded loads it may be a pattern, such as dlc12/*.outb."]
  sheet: [Sheet, "Which one of a workbook is read. Without it, the first that is shown and holds numbers is."]

loads.logger.Logger:
  height: [Anemometer height, "The means are carried from here to the hub by the wind shear. Without it, the logger is taken to stand at the hub's height."]
  mean: [Mean column, "The heading of the ten-minute mean speed. Without it, a usual name such as mean or avg is looked for."]
  deviation: [Deviation column, "The heading of the speed's standard deviation. Without it, a usual name such as std or sd is looked for."]
  gust: [Gust column, "The heading of each record's highest speed. Without it, a usual name such as gust or max is looked for; the table may have none."]
  lull: [Lull column, "The heading of each record's lowest speed. Without it, a usual name such as lull or min is looked for; the table may have none."]

loads.site.WindClass:
  mean: [Mean wind, "The average over ten minutes, at the hub."]
  deviation: [Standard deviation, "How much the wind speed varies within the ten minutes."]
  gust: [Gust, "The highest speed, which each record is made to reach and not pass. Without it, the peaks are as they come."]
  lull: [Lull, "The lowest speed, which each record is made to reach and not pass. Without it, the troughs are as they come."]
  hours: [Time per year, "How long this wind blows. All the classes together cannot exceed a year."]

loads.recorded.entries.Recorded:
  files: [Files, "The series and tables of loads, each a path or a pattern, with what part of the year it stands for."]
  blade: [Blade number, "Whose channels are read from a series. Without it, the first blade with a root moment is taken."]
  skip: [Time to skip, "How much is left out at the start of each series, such as a simulation's transient."]
  spans: [Gauge spans, "Where the numbered span gauges lie, from the root: a list in their order, or a span for each number. Gauges whose place is not known are left out."]
  gauges: [Gauges, "The channels of the loads at each span, by name. Without them, the usual channels of OpenFAST, HAWC2, Bladed and QBlade are recognised."]
  pitch: [Pitch channel, "The blade's pitch angle, which gauges in hub axes need. Without it, a usual name is looked for."]
  wind_channel: [Wind channel, "The wind at the hub, whose mean weights a series that has no weight of its own. Without it, a usual name is looked for."]
  structural_twist: [Structural twist, "What structural axes follow: chord, principal, or the path of ElastoDyn's blade file. Without it, the twist that fits the gauges is taken, or else the chord's."]

loads.recorded.entries.LoadFile:
  type: [Type, "What the file holds: channels against time, a repeating sequence of peaks and valleys, a Markov matrix of counts, or a block program."]
  wind: [Mean wind, "The file stands for the site's time in this wind's bin. A series without any weight takes the mean of its wind channel."]
  hours: [Time per year, "How long the files of this entry stand for together, in place of a mean wind or repeats."]
  repeats: [Repeats per year, "How often each file is run through, in place of a mean wind or a time per year."]
  duration: [Duration, "How long one pass of the file lasts. Without it, a series' own time counts, and any other file needs its repeats."]
  component: [Component, "Which load a sequence, matrix or block program holds. It is not for a series."]
  span: [Span, "Where the load of a sequence, matrix or block program acts, from the root. It is not for a series."]
  channel: [Channel, "The column that holds a sequence. Without it, the file must have only one besides the time."]
  scale: [Scale, "The moment or force that one step of the file's levels stands for. Without it, the file must state its unit."]
  zero: [Zero level, "The level that means no load: the load is the scale times the level less this."]

loads.recorded.entries.Gauge:
  span: [Span, "The gauge's distance from the root."]
  flap: [Flap channel, "The moment that is positive when it bends the blade downwind, by name or number. A minus sign in front turns its sense."]
  edge: [Edge channel, "The moment that is positive towards the leading edge, by name or number. A minus sign in front turns its sense."]
  torsion: [Torsion channel, "The moment that is positive nose downwind, by name or number. A minus sign in front turns its sense."]
  axial: [Axial channel, "The force that is positive in tension, by name or number. A minus sign in front turns its sense."]
  axes: [Axes, "Those of the bending moments. Blade axes turn with the pitch, section axes also with the twist, structural axes with the simulation's twist instead, and hub axes with neither."]
  edge_axes: [Edge axes, "Those of the edge moment, where they differ. Without it, they are the flap moment's."]

studies.aeroelastic.Aeroelastic:
  enabled: [Enabled, "True simulates a flexible blade, and false a rigid rotor."]
  damping: [Damping, "Each mode's structural damping, as a share of the critical."]
  refresh: [Refresh after loss, "In a life, the loads are simulated again whenever the flap, edge or torsion stiffness has fallen by this share."]

studies.life.service_study.Ultimate:
  factor: [Factor, "Multiplies the loads given here, or else the extremes of operation, to make the ultimate load."]
  loads: [Loads, "Static loads that act together. Without them, the extremes of the simulated or recorded loads are taken."]

studies.applied_loads.PointLoad:
  type: [Type, "A force and a moment at one section."]
  span: [Span, "Where the load acts, from the root. Without it, it acts at the tip."]
  force: [Force, "Its parts x flapwise towards the suction side, y towards the trailing edge and z along the span."]
  moment: [Moment, "Its parts about x (edgewise bending), about y (flapwise bending) and about z (torsion), by the right-hand rule."]
  offset: [Offset, "From the reference axis to where the force acts: x towards the suction side, and y towards the trailing edge."]

studies.applied_loads.DistributedLoad:
  type: [Type, "A force spread along the span."]
  span: [Span, "Where the load starts and ends, from the root. Without it, it covers the whole blade."]
  force: [Force per length, "At the inner end: x flapwise towards the suction side, y towards the trailing edge and z along the span."]
  force_at_end: [Force at end, "The x, y and z parts per length at the outer end, reached in a straight line. Without it, the load is even."]

studies.applied_loads.Pressure:
  type: [Type, "An even pressure on the skin, which also bends its panels."]
  value: [Pressure, "Positive pushes on the skin from the outside."]
  side: [Side, "Which half of the skin is loaded."]
  span: [Span, "Where the load starts and ends, from the root. Without it, it covers the whole blade."]

studies.applied_loads.Gravity:
  type: [Type, "The weight of the blade and its added masses."]
  acceleration: [Acceleration, "The pull on each mass: x flapwise towards the suction side, y towards the trailing edge and z along the span."]

studies.applied_loads.Spin:
  type: [Type, "The centrifugal load of the turning rotor. A load case may have only one."]
  rpm: [Rotor speed, "How fast the blade turns about the shaft, at the rotor's hub radius and cone."]

studies.applied_loads.Aerodynamic:
  type: [Type, "The steady air load on a rigid rotor, without weight or centrifugal force."]
  wind: [Wind speed, "At the hub, in air at sea level and with a shear exponent of 0.2."]
  rpm: [Rotor speed, "How fast the rotor turns; 0 parks it."]
  pitch: [Pitch, "The blade's angle, positive with the leading edge into the wind."]
  azimuth: [Azimuth, "Where the blade is in its turn, from 0 when it points up."]

studies.life.settings.BlockRuleEntry:
  longest: [Longest block, "The most time that one step may cover. Without it, a twentieth of the life is used, or a tenth on the beam."]
  stiffness_change: [Stiffness change, "The largest share of a stiffness that one block aims to take. A smaller one gives shorter blocks and more accurate times."]
  fixed: [Fixed length, "Makes every block the longest, whatever happens in it."]

studies.life.settings.ThresholdsEntry:
  amplitude: [Stress amplitude, "Cycles that swing less than this either way at a point are dropped there."]
  mean: [Mean stress, "Cycles whose mean is smaller in size than this at a point are dropped there."]
  share: [Share of cycles, "A class of cycles that makes up less than this of a point's count is dropped. Beware that the rarest cycles are the largest."]

studies.life.settings.FatigueSafety:
  mean: [On mean stress, "Multiplies each cycle's mean in the fatigue checks. Without it, 1.71 is used for carbon and 1.88 for the rest."]
  amplitude: [On amplitude, "Multiplies each cycle's swing in the fatigue checks. Without it, 1.78 is used for carbon and 1.96 for the rest."]
  strength: [On strength, "Divides the strengths in the ultimate checks."]

studies.life.findings.Inspection:
  age: [Age, "How long the blade had run when the damage was found. It must be less than the service life."]
  debonds: [Debonds, "Stretches of the trailing edge or of a web's foot that were found parted."]
  delaminations: [Delaminations, "Cracks between plies that were found where a layer drops plies."]
  cracked: [Cracked patches, "Areas of the skin or of a web whose matrix or fibres were found failed through the wall."]
  interval_factor: [Interval factor, "The time to the critical size is divided by this to give the time to the next inspection."]
  repair: [Repair, "The patch across each debond in a further life, in which other damage is cut out. Null skips that life."]
  derating: [Derating, "The factor on the loads in service in a further life; the ultimate load stays. Null skips that life."]

studies.life.findings.DelaminationEntry:
  layer: [Layer, "The name of the zone or layer whose plies end here."]
  span: [Span, "Where the delamination starts, from the root."]
  side: [Side, "Which half of the skin it is in. It is needed only if the layer lies on both."]
  length: [Length, "How far the crack reached along the span when it was found."]
  dropped: [Dropped thickness, "That of the plies that end at the drop."]
  cover: [Cover thickness, "That of the plies that run on over the drop; 0 puts the drop at the surface."]
  interface: [Interface, "The toughness and Paris law between the plies, as keys or a card's path. The Paris law is needed."]

studies.life.findings.CrackedEntry:
  span: [Span, "Where the patch starts and ends, from the root."]
  side: [Side or web, "The word suction or pressure, or the name of a web."]
  chord: [Chord range, "Where the patch starts and ends, as shares of the chord from the leading edge. A web is cracked over its whole height."]
  broken: [What has failed, "Only the matrix of the fibre plies, or their fibres as well."]

studies.life.findings.RepairEntry:
  material: [Material, "The name of the patch's ply or fabric, from the blade, the study or the library."]
  thickness: [Thickness, "That of the whole patch."]
  overlap: [Overlap, "How far the patch reaches along the span beyond each end of the debond."]

studies.ply_drops.PlyDrops:
  thickest: [Thickest drop, "The most laminate that ends at one place, where drops are staggered. Without it, the end of a layer drops all of its plies at once."]

studies.static.Settings:
  loads: [Loads, "These act together on the blade, which is clamped at its root."]
  large_deflection: [Large deflection, "Finds equilibrium on the deformed shape, by Newton's method. It stops where a panel buckles."]
  progressive: [Progressive failure, "Raises all loads together and fails plies until the blade collapses. Without it, only the intact blade is solved."]
  frd: [CalculiX results, "Also writes CalculiX's own result file, and converts it for ParaView with one brick for each ply."]
  criterion: [Failure criterion, "The rule by which the checks judge plies. The others are listed beside it."]
  partial_factors: [Named partial factors, "A set of factors on the resistance, built up check by check. Without it, there are none."]
  remedy: [Seek a remedy, "Where a check fails, finds plies that would mend it and confirms them. That takes up to four more solves."]

studies.static.Progressive:
  up_to: [Highest load factor, "The multiple of the loads at which the run stops. Without it, the run goes on to collapse, or at most to 100 times the load of the first failure."]
  step: [Load step, "The least share by which the load rises from one failure to the next. With large deflection, it is each increment's share of the highest load."]
  collapse_stiffness: [Collapse stiffness, "The blade has collapsed when its flap, edge or torsion stiffness, or that of the fibres in any section, is below this share of the new value."]

studies.modes.Settings:
  modes: [Modes, "How many natural frequencies and shapes are found, from the lowest up."]
  rpm: [Rotor speed, "How fast the blade turns, for centrifugal stiffening."]
  frd: [CalculiX results, "Also converts CalculiX's own result file for ParaView."]

studies.buckling.Settings:
  loads: [Loads, "These act together on the clamped blade. A buckling factor is a multiple of them."]
  modes: [Modes, "How many buckling factors and shapes are found, from the lowest up."]
  frd: [CalculiX results, "Also converts CalculiX's own result file for ParaView."]
  imperfection: [Imperfection, "Builds the first buckle into the blade, and loads it past that buckle with large deflection. Without it, buckling is linear only."]
  partial_factors: [Named partial factors, "A set of factors on the resistance, built up check by check. Without it, there are none."]
  remedy: [Seek a remedy, "Where a check fails, finds plies that would mend it and confirms them. That takes up to four more solves."]

studies.envelope.basis.Basis:
  load_factor: [Load factor, "Multiplies the loads of the design cases, on top of their partial factors."]
  wind: [Wind, "The class and the air that the blade is checked for."]
  cases: [Load cases, "Names such as ETM, numbers such as DLC 1.3, or the groups iec, EWM, shah and flat-plate."]
  parked_pitch: [Parked pitch, "The blade's angle in the parked IEC cases, except the one with a pitch fault. Without it, 90° is used if the rotor pitches, and otherwise its fine pitch."]
  safety: [Own partial factors, "Those on loads and on resistance, which every figure of the results includes."]
  limits: [Deflection limits, "How far the tip may move. Without any, an envelope checks none, and a design allows 10 % of the length before partial factors."]
  criterion: [Failure criterion, "The rule by which plies are checked. Cores are always checked in transverse shear too."]
  buckling: [Buckling, "Whether it is solved for the governing instants, for every case, which takes long, or not at all."]
  partial_factors: [Named partial factors, "A set of factors on the resistance, built up check by check. Without it, those under 'safety' hold."]

studies.envelope.Settings:
  aeroelastic: [Aeroelastic loads, "Whether the blade bends, twists and vibrates in the running IEC cases; false takes a rigid rotor. Without it, the blade is flexible."]
  imperfection: [Imperfection, "Builds the first buckle into the blade, and loads it past that buckle with large deflection. Without it, buckling is linear only."]
  remedy: [Seek a remedy, "Where a check fails, finds plies that would mend it and confirms them. That takes up to four more solves."]

studies.envelope.basis.WindEntry:
  class: [Wind class, "That of IEC 61400-1: I, II or III, followed by A+, A, B or C. Without it, the one in the blade's file is used, if there is one."]
  reference_wind: [Reference wind, "The 50-year extreme of the ten-minute mean at the hub, for class S. Without it, the class's is used."]
  intensity: [Reference intensity, "The turbulence intensity Iref of IEC 61400-1, for class S. Without it, the class's is used."]
  shear: [Wind shear, "The exponent of the normal profile, by which the wind grows with height."]
  air_density: [Air density, "The aerodynamic loads go in proportion to it. Without it, the one in the blade's file is used, if there is one."]
  seed: [Random seed, "Picks the turbulent records. The same one gives the same wind."]
  running_storm: [Running storm, "The wind of Shah's cases 1 and 2, which meets the rotor at its highest speed and fine pitch."]

studies.envelope.basis.SafetyEntry:
  normal: [On normal loads, "Multiplies the loads of all but the abnormal cases."]
  abnormal: [On abnormal loads, "Multiplies the loads of the parked cases with grid loss or a pitch fault, DLC 6.2 and 7.1."]
  strength: [On strength, "Divides the materials' strengths."]
  buckling: [On buckling, "Divides the load at which the blade buckles."]
  deflection: [On deflection, "Multiplies the tip's movement before it is held against its limits."]

studies.envelope.basis.LimitsEntry:
  tip_deflection: [Tip deflection, "The most that the tip may move across the blade in any case, with partial factors. Without it, this is not checked, unless a design has no other limit."]
  tower_clearance: [Tower clearance, "The gap from the unloaded tip to the tower, which counts while the blade is within 30° of it. Without it, this is not checked."]

studies.design.settings.Settings:
  rotor: [Rotor, "The turbine that the blade is for. Its rated power is needed."]
  airfoil: [Airfoils, "One or several from root to tip: each a NACA code, a coordinate file, or a shape with its polar and place."]
  planform: [Planform, "What fixes the blade's length, chord and twist."]
  structure: [Structure, "The section type and the materials of the blade that is built."]
  compare: [Comparison, "Other section types and materials that are sized on the beam, to compare their masses."]
  materials: [Materials, "Your own, by name, for the structure and the comparison to use. They are written into the blade file."]
  mesh: [Mesh, "The shells on which the design is checked and reinforced. They are not refined."]
  rounds: [Reinforcement rounds, "How many times at most the failing zones are thickened on the shell model."]

blade.entries.AirfoilEntry:
  shape: [Shape, "The word circle, a NACA code, a coordinate file, or points once round the section, each with x along the chord and y across it."]
  polar: [Polar, "A file, or rows of angle of attack, cl, cd and perhaps cm. Without it, thin-airfoil theory with a plain stall stands in, with a warning."]
  table: [Polar table, "Which table of the polar's file is used, counted from 1. Without it, the one of the highest Reynolds number is used, or else the first."]

studies.design.rotor.PlacedAirfoil:
  at: [Position, "The airfoil's place as a share of the span, from 0.2 to 1. Without it, the airfoils are spread evenly over that range."]
  attack: [Angle of attack, "The one at which the airfoil is to work. Without it, that of the best glide ratio within 80 % of the largest lift is used."]

studies.design.rotor.PlanformEntry:
  rated_wind: [Rated wind, "The speed in which the rated power is reached, which fixes the length. Without it, it follows from the length, or is 12 m/s."]
  length: [Blade length, "From root to tip, in place of a rated wind. Without it, it follows from the rated power and wind."]
  theory: [Optimum rotor, "Whose rule gives chord and twist: Glauert's, with the wake's swirl, or Betz's, without."]
  root_diameter: [Root diameter, "That of the cylinder with which the blade starts. Without it, 5.5 % of the rotor's radius is used."]
  max_chord: [Largest chord, "The optimum chord is cut to this. Without it, 9 % of the rotor's radius is used."]

studies.design.settings.StructureEntry:
  section: [Section type, "One of shell, one_web, two_webs, three_webs, box and d_spar; or lightest, for the lightest of those that are compared."]
  material: [Spar material, "That of the 0° plies: glass, carbon, aramid or a material's name; or lightest, for the lightest of those that are compared."]
  skin: [Skin material, "That of the ±45° plies: glass, carbon, aramid or a material's name."]
  core: [Core material, "The name of the foam or wood inside the sandwich walls."]
  ply_thickness: [Ply thickness, "Walls are rounded up to whole plies of this. Without it, 0.25 mm is used; less for a blade under 2.5 m, and about 0.01 mm for each metre of one over 25 m."]
  allowable_stress: [Allowable stress, "A limit on the mean over a wall's plies under the factored loads, in the sizing on the beam. Without it, only the plies' strengths count."]

studies.design.settings.CompareEntry:
  sections: [Section types, "Those that are sized besides the chosen one. An empty list adds none."]
  materials: [Materials, "Those of the 0° plies that are sized besides the chosen one. An empty list adds none."]

studies.specimen.entries.Settings:
  type: [Specimen type, "Double cantilever beam, end-notched flexure, mixed-mode bending, single-leg bending or a single lap joint."]
  method: [Method, "How the crack is modelled: by cohesive elements, or as a sharp crack by virtual crack closure."]
  geometry: [Geometry, "The sizes of the specimen and its rig."]
  ply: [Ply material, "What the arms are made of: a material's keys, its name or a card's path. A fabric counts as one solid."]
  layup: [Layup, "The plies of both arms from the top, in stacking notation. Without it, all fibres lie along the specimen."]
  crack_after_ply: [Crack after ply, "How many plies of the layup lie above the crack. Without it, the crack is in the middle."]
  adhesive: [Adhesive, "Makes a bonded specimen, which cracks in the middle of this material. Its thickness belongs to the geometry."]
  core: [Core, "Makes a sandwich with the arms as faces, which cracks under the upper one. Its thickness belongs to the geometry."]
  interface: [Interface, "The toughness, strengths and fatigue laws of the crack's plane, as keys or a card's path."]
  growth: [Crack growth, "How far the crack is followed. Without it, two thirds of the starter crack, or more for a long process zone, as room allows; in a lap joint, 70 % of the way."]
  fatigue: [Fatigue blocks, "Runs of equal cycles, applied in their order. Without them, the test is static only."]
  mesh: [Mesh, "How finely the specimen is divided into bricks."]
  materials: [Materials, "Further ones, by name, for the layup to use."]

studies.specimen.entries.SpecimenGeometry:
  length: [Length, "That of the specimen, or of a lap joint between its grips. Without it, a bending specimen is as long as its span."]
  span: [Support span, "The distance between the supports of an ENF, MMB or SLB test. Without it, they stand at the specimen's ends."]
  width: [Width, "The specimen's size along the crack's front."]
  arm: [Arm thickness, "That of one arm, without adhesive or core; of the upper one if they differ."]
  lower_arm: [Lower arm thickness, "That of the arm under the crack. Without it, both arms are equal."]
  crack: [Starter crack, "Its length from the load line or the support, or from each end of an overlap. Only a lap joint with cohesive elements may have none."]
  lever: [Lever length, "The distance from the middle roller of an MMB test to its load, which sets the mode mix. That test needs it."]
  overlap: [Overlap, "The length over which the two arms of a lap joint lie on each other. That test needs it."]
  adhesive: [Adhesive thickness, "That of the whole bond between the arms. It goes with an adhesive material."]
  core: [Core thickness, "The distance between the faces of a sandwich. It goes with a core material."]

studies.specimen.entries.LoadBlockEntry:
  load: [Peak load, "The greatest force of each cycle, under load control. Give this or a displacement."]
  displacement: [Peak displacement, "The greatest stroke of each cycle, under displacement control. Give this or a load."]
  R: [Load ratio, "The least load or displacement of a cycle over the greatest."]
  cycles: [Cycles, "How many the block has."]

studies.specimen.entries.SpecimenMesh:
  size: [Element length, "That of the bricks along the crack's path. Without it, it follows from the arms and the crack, and is at most a third of a cohesive process zone."]
  across: [Elements across, "How many bricks lie in the width. Without it, 4 are used, or 8 for VCCT."]

studies.submodel.keys.Settings:
  detail: [Detail, "What is modelled as a solid. Without it, a ply drop if one is described, and otherwise the worst joint that fits the place."]
  place: [Place, "Where the solid is cut out, or the results folder of a static or life run whose worst place is taken. What is left out is chosen where the shells are worst."]
  age: [Age, "How long the blade has run under the loads in service when the solid is cut out."]
  loads: [Static loads, "These take the place of the loads in service. Without them, the site's wind or the recorded loads are used."]
  stress_ratio: [Stress ratio, "With static loads, cycles run between this multiple of them and their full value."]
  joints: [Joints, "The adhesive and the sizes of the solid's bonds."]
  solid: [Solid model, "Its length, and how finely it is meshed."]
  interface: [Bond interface, "That of the bond lines, as keys, a card's path or a material's name; a flaw needs it. Without it, Yt and S of the weaker side are the strengths."]
  ply_interface: [Ply interface, "That between plies, as keys, a card's path or a material's name. Without it, the plies' own Yt and S are the strengths."]
  flaw: [Flaw, "A debond across the whole width of the joint, which is followed to its critical size. Without it, the bond is whole."]
  ply_drop: [Ply drop, "The plies that end at the place, and the resin pocket behind them."]

studies.submodel.keys.PlaceEntry:
  span: [Span, "The distance from the root. Without it, the worst place along the blade is taken."]
  side: [Side, "One of suction, pressure and trailing edge, or a web's name. Without it, the worst one is taken."]
  chord: [Chord position, "A share of the chord from the leading edge; a joint is the one nearest to it. Without it, the worst place round the section is taken."]
  web: [Web, "The name of one, which together with a side picks one of its feet. Without it, the place is not tied to any web."]

studies.submodel.keys.JointsEntry:
  adhesive: [Adhesive, "The name of the bonds' material, from the blade, the study or the library."]
  thickness: [Bond thickness, "That of the adhesive; at a thin trailing edge, its least. Without it, a 500th of the chord is used, from 2 to 10 mm."]
  overhang: [Flange overhang, "How far a web's flange reaches beyond each of its faces. Without it, 1 % of the chord is used."]
  tail_width: [Trailing edge width, "How far the bond there reaches along the chord. Without it, 3 % of the chord is used."]

studies.submodel.keys.Solid:
  length: [Length, "That of the solid section, along the span. Without it, one chord, or less near a layer's or a web's end, but at least 2.5 times the longest flaw."]
  refinement: [Refinement, "Each cell of a joint or a ply drop is cut into this many both ways. The bricks at a flaw's fronts shrink by the same factor."]
  averaging_length: [Averaging length, "The size over which stresses are averaged at singular corners. Without it, the bond's thickness, or less in a narrow bond; at a ply drop, one ply."]
  ply_interfaces: [Ply interfaces, "How many plies next to the bond are kept apart, each with a cohesive layer."]

studies.submodel.keys.FlawEntry:
  length: [Length, "The debond's size along the span, at the start."]
  critical_length: [Critical length, "The size that counts as critical, unless the ultimate load runs the flaw sooner. Without it, four times the first length is used."]
  sizes: [Sizes solved, "At how many lengths, from the first to the critical one, the energy release rate is found."]

studies.submodel.keys.PlyDropEntry:
  material: [Material, "That of the dropped plies, which must be in the wall there. Without it, they are like the wall's stiffest ply along the span."]
  plies: [Dropped plies, "How many end together."]
  ply_thickness: [Ply thickness, "That of each dropped or covering ply. Without it, the material's own is used, or else 1 mm."]
  covering_plies: [Covering plies, "How many of the same kind run on over the drop. Without it, two do, or half of what the wall has if that is less."]
  taper: [Taper, "The resin pocket's length over its height."]
  resin: [Pocket resin, "The name of the material behind the plies' end. A very soft one stands for a cracked pocket."]
  shear_nonlinearity: [Shear nonlinearity, "The constant δ in γ = τ / G + δ τ³, which enters the failure criteria; 0 keeps shear linear."]
  life_fractions: [Life fractions, "The shares of the life at which the drop is assessed with its residual strengths. Without them, 0.2, 0.6, 0.8 and 1 are used."]
  life: [Life basis, "Whether the fractions are of the years in service, or of the drop's own fatigue life. Without it, they are of the service, or with static loads of the fatigue life."]

studies.test.settings.Settings:
  blade: [Blade, "The path of a blade file, a windIO file or a NuMAD blade, or windio:NAME. Without it, only moments are predicted."]
  length: [Blade length, "Where the blade ends, in a test without a blade model. Without it, spans are not held against a tip."]
  cases: [Load cases, "Each one pulls the blade in one direction, with its own saddles."]
  measurements: [Measurements, "Sensors and what they read: CSV or xlsx files, or typed rows. A sensor without readings is predicted in every case."]
  synthetic: [Synthetic data, "Marks the measurements as made up, wherever they appear in the results."]
  magnitudes: [Ignore signs, "Compares only the sizes of readings and predictions."]
  tolerance: [Tolerance, "The share by which a prediction may miss its reading and still agree: one for all, or one for each quantity."]
  accuracy: [Sensor accuracy, "The readings' standard uncertainty, which weights a fit and judges contradictions. A miss within it counts as agreement."]
  large_deflection: [Large deflection, "Applies the loads to the bent blade, and not to the straight one. Panels still do not buckle."]
  own_weight: [Own weight, "The blade carries its weight and that of its saddles."]
  tare: [Tared sensors, "The sensors were zeroed with the blade under its weight. Otherwise they count from the weightless blade."]
  root_stiffness: [Root stiffness, "The bending moment per angle by which the rig gives; that motion is taken off the readings. Without it, the rig is rigid."]
  fit: [Stiffness fit, "Finds factors on the moduli of parts of the blade that best explain the readings. Without it, nothing is fitted."]
  stiffness_change: [Stiffness change, "In a fatigue test, the largest share of a stiffness that one block of cycles aims to take."]
  collapse_stiffness: [Collapse stiffness, "A fatigue test ends when the flap, edge or torsion stiffness, or that of the fibres in any section, is below this share of the new value."]

studies.test.settings.CaseEntry:
  name: [Name, "What the measurements and results call this case. Without it, it is named after its direction."]
  direction: [Direction, "PTS (pressure to suction side), STP, LTT (leading to trailing edge), TTL, or an angle from PTS towards LTT."]
  saddles: [Saddles, "The places at which the blade is loaded. A fatigue case without any gives only its equivalent loads."]
  factor: [Factor, "Multiplies the loads and the target of this case."]
  up: [Side facing up, "How the blade lies in the rig, which sets the direction of its weight. Without it, it lies so that the saddles pull down."]
  tilt: [Tilt, "The angle by which the rig raises the tip. Loads and deflections keep to the hall's directions."]
  root_rotation: [Root rotation, "How far the rig turns at full load, positive with the load; that motion is taken off the readings. Without it, the root stiffness decides."]
  measurements: [Measurements, "Files or rows of readings that belong to this case, and so need not name it."]
  target: [Target moments, "Files or rows of span and bending moment, joined by straight lines. Saddles without a force get those that reach them."]
  target_span: [Target span, "The start and end of the stretch over which the target counts. Without it, from the root to 90 % of the outermost loaded saddle's span."]
  fatigue: [Fatigue, "Makes the loads the peaks of a cycle. Without it, the case is static."]

studies.test.settings.SaddleEntry:
  name: [Name, "What the results call this saddle. Without it, it is named after its span."]
  span: [Span, "The saddle's distance from the root."]
  force: [Force, "The pull in the case's direction, or along the cable if there is a pulley. Without it, it is found from the case's target."]
  max_force: [Largest force, "A limit on a pull that is found from the target. Without it, there is none."]
  axial: [Axial force, "A load along the span, positive in tension."]
  torque: [Torque, "A moment about the span, positive nose to the wind."]
  offset: [Offset, "From the reference axis to where the force and the mass act: x towards the suction side, and y towards the trailing edge."]
  mass: [Mass, "That of the saddle itself, which weighs on the blade."]
  pulley: [Pulley, "The fixed point towards which the cable or actuator pulls. Without it, the force keeps its direction as the blade bends."]

studies.test.settings.PulleyEntry:
  distance: [Distance, "From the unloaded saddle to the pulley, in the case's direction."]
  along: [Offset along hall, "How far the pulley lies from the unloaded saddle towards the tip."]

studies.test.settings.TableEntry:
  file: [File, "The path of a CSV or xlsx table, from the study's folder."]
  sheet: [Sheet, "Which one of a workbook is read. Without it, the first that is shown and holds numbers is."]

studies.test.settings.RecordRow:
  case: [Case, "The name of the one in which this was read. It is not needed with only one, or under a case's own measurements."]
  level: [Load level, "The share of the case's loads at which this was read."]
  sensor: [Sensor, "Its name. A row without a span takes the place of the first row that has this name and a span."]
  quantity: [Quantity, "What a sensor measures, if it is listed apart from its readings. One that has no readings is then predicted."]
  span: [Span, "The sensor's distance from the root. At 0, a deflection, slope or twist is the rig's own motion."]
  side: [Side, "One of suction, pressure, leading edge and trailing edge, or a web's name. A deflection without a place round the section is that of the reference axis."]
  chord: [Chord position, "The sensor's place on the suction or pressure side, as a share from the leading edge."]
  arc: [Arc, "In place of side and chord: from 0 at the trailing edge over the suction side to 1. On a web, the share of its height from the suction side, or without it the middle."]
  angle: [Gauge angle, "The direction of a strain gauge from the span, counted as a ply's is."]
  surface: [Surface, "Which face of the wall a strain gauge is on. A web's outer face is towards the leading edge."]
  direction: [Direction, "That of a deflection, slope or moment: PTS, STP, LTT, TTL or an angle. Without it, the case's is used."]
  mode: [Mode, "The one that a frequency belongs to, such as flap 1, 2nd edge, torsion, or its number among all."]
  deflection: [Deflection, "The measured movement, positive with the load."]
  slope: [Slope, "The measured turn of the reference axis in bending and shear, positive with the load."]
  twist: [Twist, "The measured turn about the span, positive nose to the wind."]
  strain: [Strain, "The gauge's reading, positive in tension."]
  moment: [Moment, "The measured bending moment, positive with the load."]
  target_moment: [Target moment, "The bending moment that the case is to reach at this span, at full load."]
  mass: [Blade mass, "What the bare blade weighed, without saddles."]
  centre_of_gravity: [Centre of gravity, "Its measured distance from the root, for the bare blade."]
  frequency: [Frequency, "A measured natural frequency of the bare blade. It needs its mode."]

studies.test.settings.MomentRow:
  span: [Span, "The section's distance from the root."]
  moment: [Moment, "The bending moment at that section. Its sign is ignored."]

studies.test.settings.FatigueTestEntry:
  R: [Load ratio, "The least saddle load of a cycle over the greatest, from -1 to below 1. The weight adds a mean to that."]
  cycles: [Cycles, "How many the test runs."]
  spectrum: [Service spectrum, "Files or rows of the bending moments of the whole service life. The target is the test load that does the same damage."]
  service: [Life study, "The path of one whose loads are rainflow-counted at every station, in place of a spectrum."]
  slope: [M-N slope, "The exponent m of the curve of moment against life, by which the equivalent load is found."]
  ultimate_moment: [Ultimate moment, "What a section bears at one cycle: one value, or files or rows by span. Without it, the equivalent load ignores mean moments."]
  progressive: [Progressive damage, "Runs the cycles on the blade and ages its plies, as a life study does."]

studies.test.settings.SpectrumRow:
  span: [Span, "The distance from the root of the section that sees these cycles."]
  amplitude: [Amplitude, "Half the swing of the bending moment. Give this or the range."]
  range: [Range, "The whole swing of the bending moment. Give this or the amplitude."]
  mean: [Mean, "The bending moment about which the cycles swing. It counts only with an ultimate moment."]
  cycles: [Cycles, "How many of these the whole service life has."]

studies.test.settings.Tolerance:
  default: [Default, "The share by which a prediction may miss, for any quantity without its own."]
  deflection: [Deflection, "The share by which a predicted deflection may miss. Without it, the default holds."]
  slope: [Slope, "The share by which a predicted slope may miss. Without it, the default holds."]
  twist: [Twist, "The share by which a predicted twist may miss. Without it, the default holds."]
  strain: [Strain, "The share by which a predicted strain may miss. Without it, the default holds."]
  moment: [Moment, "The share by which a predicted bending moment may miss. Without it, the default holds."]
  mass: [Mass, "The share by which the blade's predicted mass may miss. Without it, the default holds."]
  centre_of_gravity: [Centre of gravity, "The share by which its predicted distance from the root may miss. Without it, the default holds."]
  frequency: [Frequency, "The share by which a predicted frequency may miss. Without it, the default holds."]

studies.test.settings.Accuracy:
  share: [Share of reading, "The part of the standard uncertainty that grows with the value. It and the fixed part add as a root sum of squares."]
  deflection: [Deflection, "The fixed part of the standard uncertainty of a measured movement."]
  slope: [Slope, "The fixed part of the standard uncertainty of a measured turn in bending."]
  twist: [Twist, "The fixed part of the standard uncertainty of a measured turn about the span."]
  strain: [Strain, "The fixed part of the standard uncertainty of a gauge's reading."]
  moment: [Moment, "The fixed part of the standard uncertainty of a measured bending load."]

studies.test.settings.Fit:
  zones: [Zones, "The parts of the blade that each get one factor on E1, E2 and G12. Without them, four equal stretches of the span do."]

studies.test.settings.FitZone:
  name: [Name, "What the results call this part. Without it, it is named after what selects it."]
  zone: [Blade zone, "Keeps to the walls in which the zone of this name lies. Without it, any wall counts."]
  span: [Span, "Where the part starts and ends, from the root. Without it, the whole length counts."]
  side: [Side, "Keeps to the suction or the pressure side, or to the web of this name. Without it, all count."]
  material: [Material, "Keeps to the plies that are made of this. Without it, all plies count."]

studies.coupon.Settings:
  tests: [Tests, "The records to be reduced to cards, in any order."]
  predict: [Predictions, "Coupons whose life, strength and stiffness are worked out from the material card."]
  material: [Material, "What the material card holds besides the tests' results: keys, a library name or a card's path. Measured values replace these."]
  core: [Core, "What the core card holds besides the tests' results: keys, a library name or a card's path. Measured values replace these."]
  interface: [Interface, "What the interface card holds besides the tests' results: keys or a card's path. Measured values replace these."]
  basis: [Basis, "Whether the cards get mean values, or statistical bounds on strengths, toughnesses, lives and crack growth."]
  survival: [Survival probability, "The share of all specimens that are to do better than a characteristic value."]
  confidence: [Confidence, "How sure it is to be that a characteristic value has its survival probability."]
  life_model: [Life model, "What is fitted to the S-N tests: a curve for each stress ratio, shifted Goodman, or Adam and Harris's model. Goodman's has no characteristic bound."]

studies.records.Data:
  file: [Files, "The paths of one or more CSV or xlsx tables. Give these or typed rows."]
  sheet: [Sheet, "Which one of a workbook is read. Without it, the first that is shown and holds numbers is."]
  rows: [Rows, "Data typed into the study in place of a file, each with its values by column name."]
  where: [Row filter, "Keeps only the rows that have one of the given values in each named column."]
  columns: [Column names, "The file's own heading for each column that it calls otherwise, as in load: Kraft."]

studies.coupon.static.Coupons:
  type: [Type, "Static coupons that were pulled or pressed to failure. They give a modulus, a strength and Poisson's ratio."]
  width: [Width, "That of the coupons, to turn load into stress. A column of this name gives each its own."]
  thickness: [Thickness, "That of the coupons, to turn load into stress. A column of this name gives each its own."]
  gauge_length: [Gauge length, "Turns an extension into strain, where no strain was recorded. A column of this name gives each coupon its own."]
  strains: [Strain window, "The lower and upper strain between which the modulus is fitted. Without it, 0.05 to 0.25 %, or 0.1 to 0.5 % in shear, and less for a coupon that fails early."]

studies.coupon.draft.Test:
  name: [Name, "What the report calls this test. Without it, it is named after its type."]

studies.coupon.draft.DirectedTest:
  direction: [Direction, "How the ply was loaded. For shear, the data are shear stresses and strains; for ±45, they are those of a tensile coupon, and are turned into shear."]

studies.coupon.static.Sandwich:
  type: [Type, "Sandwich beams in bending, with load and mid-span displacement. They give the core's shear modulus and strength."]
  span: [Support span, "The distance between the two supports. A column of this name gives each beam its own."]
  load_span: [Load span, "The distance between the two loads in four-point bending; 0 is three-point bending."]
  width: [Width, "That of the beams. A column of this name gives each its own."]
  face: [Face thickness, "That of one of the two skins. A column named face gives each beam its own."]
  core: [Core thickness, "The distance between the skins. A column named core gives each beam its own."]
  face_modulus: [Face modulus, "The skins' stiffness along the beam. Without it, it is found from beams of two spans."]
  failure: [Failure, "What broke at the peak load. Only a failure of the core gives its shear strength."]

studies.coupon.static.Values:
  type: [Type, "Results that are already reduced: a row for each specimen, and a column for each key of a card, such as E1 or Xt."]
  of: [Card, "Which one gets the values. Those of an interface, such as GIc, always go to the interface's."]

studies.coupon.static.Statistics:
  type: [Type, "A series of which only the mean, the standard deviation and the count are known."]
  of: [Card, "Which one gets the value. Those of an interface, such as GIc, always go to the interface's."]
  key: [Property, "The key of a card that was measured, such as E1, Xt or GIc."]
  mean: [Mean, "The average of the series, with its unit or in SI."]
  deviation: [Standard deviation, "The scatter of the series: with its unit, in SI, or as a percentage of the mean."]
  count: [Specimens, "How many the series had. A characteristic value needs three or more."]

studies.coupon.constituents.BurnOff:
  type: [Type, "Specimens weighed before and after their matrix was burnt away. They give the fibre and void fractions and the density."]
  fibre_density: [Fibre density, "That of the bare fibres, which turns the residue's mass into volume."]
  matrix_density: [Matrix density, "That of the cured resin, which turns the lost mass into volume."]

studies.coupon.constituents.Micromechanics:
  type: [Type, "An estimate of a unidirectional ply from its fibres and matrix. Measured and given values go before it."]
  fibre: [Fibre, "The elastic constants of the bare fibres, with their density and strengths if known."]
  matrix: [Matrix, "The elastic constants of the cured resin, with its density and strengths if known."]
  fibre_fraction: [Fibre volume fraction, "The share of the ply that the fibres fill. Without it, the mean of the burn-off tests is used."]
  rule: [Rule, "Whose estimate goes on the card; all three are shown. Only Chamis's gives strengths too."]
  xi: [Halpin-Tsai factors, "The reinforcement factor ξ for E2, and then the one for G12."]
  fabrics: [Fabrics, "Laminates of this ply, by name, whose elastic constants are shown too. Each is a list of plies."]

studies.coupon.constituents.ConstituentEntry:
  E: [Young's modulus, "The stiffness of the matrix, or that of a fibre along its length."]
  nu: [Poisson's ratio, "The contraction across over the stretch along."]
  E2: [Transverse modulus, "The stiffness across a fibre that is not isotropic, such as carbon; it needs both shear moduli. Without it, Young's modulus is used."]
  G: [Shear modulus, "In a plane that holds the fibre's axis. Without it, it follows from Young's modulus and Poisson's ratio."]
  G23: [Transverse shear modulus, "In the plane across the fibre. Without it, the other shear modulus is used."]
  density: [Density, "Without that of both fibre and matrix, the ply's is not estimated."]
  Xt: [Tensile strength, "By Chamis's rule, the fibre's gives the ply's Xt, and the matrix's its Yt. Without it, that one is not estimated."]
  Xc: [Compressive strength, "By Chamis's rule, the fibre's gives the ply's Xc, and the matrix's its Yc. Without it, that one is not estimated."]
  S: [Shear strength, "By Chamis's rule, the matrix's gives the ply's S; the fibre's is not used. Without it, S is not estimated."]

studies.coupon.constituents.FabricShare:
  angle: [Angle, "The direction of the ply's fibres from the fabric's own 0° direction."]
  share: [Thickness share, "The ply's part of the fabric's thickness, relative to the other plies."]

studies.coupon.lives.SN:
  type: [Type, "Fatigue lives at constant stress amplitude. They give a curve for each stress ratio, and the life model."]
  R: [Stress ratio, "The least stress of a cycle over the greatest, for rows that do not tell their own. Without it, each row needs a ratio or both its peaks."]
  least_cycles: [Shortest life, "Tests with fewer cycles than this are left out of the fit."]
  leave_out: [Ratios left out, "Stress ratios whose tests are shown and predicted, but kept off the card."]

studies.coupon.lives.MN:
  type: [Type, "Fatigue lives at constant moment amplitude. They give an M-N curve for a screening."]
  ultimate: [Ultimate moment, "What breaks the specimen statically. With it, the best slope of a curve that starts there is reported too."]

studies.coupon.losses.StrengthLossTest:
  type: [Type, "Residual strengths of coupons that were cycled for part of their lives. They give the exponents alpha and beta."]

studies.coupon.losses.Cycled:
  R: [Stress ratio, "That of the cycles; a size above 1 means compression. It finds each coupon's life from the S-N curves, so without it the data need a column of lives."]

studies.coupon.losses.StiffnessLossTest:
  type: [Type, "Moduli that were measured as coupons were cycled. They give the exponents lambda and gamma."]
  failure_strain: [Failure strain, "The modulus ends at the peak stress over this strain. Without it, the strength over the modulus is used."]

studies.coupon.heating.SelfHeating:
  type: [Type, "The rise in temperature under steps of cyclic stress. It gives an endurance limit."]
  method: [Method, "Where the limit is read: where two straight lines meet, or where the last tangent of a parabola reaches zero."]
  R: [Stress ratio, "The least stress of a cycle over the greatest. It is needed only with a life at the limit."]
  life: [Life at limit, "The cycles at which an S-N curve from the static strength reaches the endurance limit. Without it, the limit is only reported, and the card gets no curve."]

studies.coupon.heating.DamageRate:
  type: [Type, "The growth of damage under steps of cyclic stress. It gives Shah's law dD/dN = α exp(β σ), which is only reported."]

studies.coupon.fracture.DcbTest:
  type: [Type, "Double cantilever beams, with load and opening. They give the toughness GIc."]
  method: [Method, "The reduction that goes on the card; all that the data allow are shown. Without it, corrected beam theory is used if there are crack lengths, and otherwise CBBM."]
  large_displacement: [Large displacement, "Corrects for the lever that shortens as the arms turn, and for the stiffening by load blocks."]
  blocks: [Load blocks, "Their sizes, for the correction of large displacements. Without them, hinges on the arms' mid-planes are assumed."]
  layer: [Middle layer, "An adhesive or core between the arms, for the method of the elastic foundation. Without it, only the arm's own thickness gives way."]

studies.coupon.fracture.Fracture:
  geometry: [Geometry, "The sizes of the specimens. Columns named width, arm and span give each its own."]
  ply: [Arm material, "Supplies the arms' E1, E3 or E2, and G13 or G12: keys, a library name or a card's path. Without it, the study's material does."]
  toughness: [Toughness taken, "Whether the card gets the value at the start of growth, or the mean while the crack runs on."]
  plateau: [Plateau start, "How far the crack must have grown for a point to count towards the mean in propagation."]

studies.coupon.fracture.MeasuredGeometry:
  width: [Width, "The specimen's size along the crack's front. Without it, the data need a column of this name."]
  arm: [Arm thickness, "That of one of the two equal arms. Without it, a fracture test needs a column named arm."]
  crack: [Starter crack, "Its length from the load line or the support. A crack length in the first row goes before it; without either, the shortest in the data is used."]
  length: [Length, "That of a DCB from its load line, for the elastic foundation. Without it, the specimen counts as endless."]
  span: [Support span, "The distance between the supports of an ENF or SLB test. Without it, those need a column named span."]

studies.coupon.fracture.EndBlocks:
  pin: [Pin height, "The distance from the arm's mid-plane to the centre of the loading pin."]
  length: [Block length, "How far the block reaches beyond the pin, towards the crack's tip."]

studies.coupon.fracture.SpecimenLayer:
  thickness: [Thickness, "That of the adhesive or core between the arms."]
  modulus: [Modulus, "The Young's modulus of that adhesive or core."]

studies.coupon.fracture.Enf:
  type: [Type, "End-notched flexure specimens, with load and displacement. They give the toughness GIIc."]
  method: [Method, "The reduction that goes on the card; all that the data allow are shown. Without it, CBBM is used, which finds the crack from the compliance."]

studies.coupon.fracture.Bend:
  calibration: [Compliance calibration, "Runs at several crack lengths in which the crack did not grow. Without them, the test's own points are used."]

studies.coupon.fracture.Calibration:
  crack: [Crack length, "From the support to the crack's tip, in this run."]
  compliance: [Compliance, "The displacement over the load, in this run."]

studies.coupon.fracture.Slb:
  type: [Type, "Single-leg bending specimens, in mixed mode. Together with GIc, they give the mixed-mode exponent or an estimate of GIIc."]
  method: [Method, "The reduction that goes on the card; all that the data allow are shown. Without it, CBBM is used, which finds the crack from the compliance."]
  core: [Core, "That of a sandwich whose faces are the arms. Without it, the arms lie on each other."]
  mode_mix: [Mode mix, "The share of mode II in the energy release rate. Without it, 3/7 is used, but a sandwich's stays unknown."]

studies.coupon.paris.CrackGrowthTest:
  type: [Type, "The growth of a crack in fatigue. It gives the Paris constants C and m, and a threshold if the crack ever stood still."]
  mode: [Mode, "I for opening or II for shear. The toughness in that mode must be tested or given."]
  R: [Load ratio, "The least load of the test's cycles over the greatest."]
  rates: [Rate window, "The slowest and the fastest growth per cycle between which the law is fitted."]
  geometry: [Geometry, "Only the width counts, and only where G is worked out from the load and the displacement."]

studies.coupon.programs.CouponLoadEntry:
  layup: [Layup, "The coupon's plies in stacking notation. A bare angle is a ply of the study's material, and a name is one of the library."]
  stress: [Stresses, "The largest size that the load reaches, over the whole section; each one gives a prediction. Without any, that of the blocks is used, or the tests' median."]
  R: [Stress ratio, "The least stress over the greatest, for a constant amplitude. Give this, blocks or a sequence."]
  blocks: [Blocks, "Runs of equal cycles, which repeat until the coupon breaks. They take the place of a stress ratio or a sequence."]
  sequence: [Sequence, "A file of peaks and valleys, which is rainflow-counted and repeats. It takes the place of a stress ratio or blocks."]

studies.coupon.predictions.Prediction:
  name: [Name, "What the report calls this prediction. Without it, it is named after its kind of load."]
  measured: [Measured tests, "Lives, residual strengths or stiffnesses that the prediction is held against. Without them, nothing is compared."]

studies.coupon.programs.StressBlockEntry:
  stress: [Peak stress, "The size of the cycle's larger peak, in tension or compression."]
  R: [Stress ratio, "The least stress of a cycle over the greatest. It cannot be 1."]
  cycles: [Cycles, "How many the block has. Only the last block may go without, and then lasts until the coupon breaks."]

studies.coupon.programs.SequenceEntry:
  file: [File, "The path of a table of peaks and valleys in any unit. They are scaled to the prediction's stress."]
  sheet: [Sheet, "Which one of a workbook is read. Without it, the first that is shown and holds numbers is."]
  channel: [Channel, "The column that holds the sequence. Without it, the file must have only one besides the time."]
  zero: [Zero level, "The value in the file that means no stress."]

studies.screening.Settings:
  blade: [Blade, "The path of a blade file, a windIO file or a NuMAD blade, or windio:NAME, whose walls are all screened. Without it, only places and programs are."]
  loads: [Mean loads, "These give the blade's mean stresses. Without them, the steady air load at the largest thrust in production is used."]
  places: [Places, "Single spots in a laminate, each assessed under GL's simplified spectrum."]
  years: [Service life, "The time over which the damage is summed."]
  cycles_per_year: [Cycles per year, "Turns lives into years. Without it or a rotor speed, the speed in the blade's loads is used, or else lives stay in cycles."]
  rpm: [Rotor speed, "Gives one cycle for each turn, all year, in place of the cycles per year."]
  slope: [S-N slope, "The exponent m of the laminate's life under GL's simplified spectrum."]
  safety: [Own partial factors, "Those on the mean stress and on the ranges in GL's simplified spectrum."]
  reversed_share: [Reversed share, "The part of the life in which a laminate works in the sense opposite to its mean stress. It weights the two strengths."]
  curve: [M-N curve, "The life against the moment amplitude, as keys or the path of a coupon study's curve card. Block programs need it."]
  programs: [Block programs, "Repeating runs of moments, whose lives follow from Miner's rule on the M-N curve."]
  magnification: [Magnifications, "Factors on every moment of a program, to stand for a joint or a notch; each gives a result. Without them, the moments count as given."]
  damage_limit: [Damage limit, "The Miner sum at which a block program ends in failure."]

studies.screening.places.LaminatePlace:
  name: [Name, "What the results call this place. Without it, it is numbered."]
  stress: [Mean stress, "The nominal one, before steps and notches, and negative in compression. Without it, the blade's at the span is used, or only an observed failure is explained."]
  span: [Span, "A distance from the root, where the blade's most used element supplies the stress and strengths. Without it, the place is not on the blade model."]
  side: [Side, "Keeps the search at the span to one half of the skin, or to the webs. Without it, all walls count."]
  zone: [Zone, "Keeps the search at the span to the walls in which the zone of this name lies. Without it, all walls count."]
  strength: [Tensile strength, "That of the whole laminate. Without it, it comes from the layers, or from the blade."]
  layers: [Layers, "The laminate's parts, whose strengths are averaged by thickness, in place of one tensile strength."]
  compression_strength: [Compressive strength, "That of the whole laminate, as a positive number. Without it, it comes from the strength ratio, the layers or the blade."]
  strength_ratio: [Strength ratio, "The strength in tension over that in compression, in place of the latter."]
  compression_share: [Compression share, "The weight of the compressive strength against the tensile one. Without it, it follows from the stress's sign and the reversed share."]
  step: [Thickness step, "A change of thickness whose eccentricity adds bending. If it is given empty at a span, the blade supplies the thicknesses."]
  step_factor: [Step factor, "Multiplies the stress, in place of a thickness step: one number, or a low and a high one. Without either, there is no step."]
  notch_factor: [Notch factor, "Multiplies the stress for a local concentration: one number, or a low and a high one. Without it, there is no notch."]
  failed_after: [Failed after, "The time to an observed failure, from which the local stress and the notch factor that explain it are found."]
  failed_after_cycles: [Failed after cycles, "The count at an observed failure, in place of its time."]

studies.screening.places.LayerEntry:
  name: [Name, "A note for whoever reads the study. It is not used."]
  thickness: [Thickness, "Weights this layer's strengths in the laminate's mean."]
  strength: [Tensile strength, "That of this layer in the direction of the stress."]
  compression_strength: [Compressive strength, "That of this layer, as a positive number. Unless every layer has one, they give none for the laminate."]

studies.screening.places.Step:
  thin: [Thin side, "The thickness of the thinner laminate. Without it, a place at a span takes both thicknesses from the blade."]
  thick: [Thick side, "The thickness of the thicker laminate. Without it, it is the thin one's plus twice the eccentricity."]
  eccentricity: [Eccentricity, "The distance between the two laminates' mid-planes. Without it, it is half the difference of their thicknesses."]
  moment_share: [Moment share, "The part of the step's moment that the thinner laminate takes in the milder case. Without it, the cubes of the thicknesses share it out."]

studies.screening.SpectrumSafety:
  static: [Static factor, "Multiplies the mean stress, before that is taken off the strength."]
  fatigue: [Fatigue factor, "Multiplies the stress range of every cycle."]

studies.screening.programs.MNCurveEntry:
  moment: [Moment at one cycle, "Where the curve starts: the amplitude that lasts N cycles is this times N^(-1/slope)."]
  slope: [Slope, "The exponent m: life goes with the amplitude to the power -m."]
  source: [Source, "A note of where the curve comes from."]

studies.screening.programs.ProgramEntry:
  name: [Name, "What the results call this program. Without it, it is numbered."]
  blocks: [Blocks, "Rows, or a table's path, with each block's moment amplitude, its cycles and perhaps its mean. They repeat in their order."]
  failed_after_cycles: [Failed after cycles, "The count at an observed failure. With it, the Miner sum at that time and the magnification that explains it are found."]

blade.entries.BladeEntry:
  format: [Format, "The version of the file's layout. This release reads 1."]
  name: [Name, "What the results call the blade. Without it, it is named after its file."]
  smooth: [Smooth shape, "Passes a smooth curve through the stations' chords, twists, pitch axes and airfoils. Otherwise straight lines join them, and meet in creases."]
  ply: [Ply material, "What a bare angle in a layup is made of, unless the zone or web names its own."]
  core: [Core, "What the word core in a layup stands for, unless the zone or web has its own."]
  materials: [Materials, "The blade's own, by name. Those of the library need no entry."]
  airfoils: [Airfoils, "Shapes with their polars, by name, for the stations to use."]
  stations: [Stations, "The sections that define the outer shape, from the root at span 0 to the tip."]
  zones: [Zones, "The layups, which together must cover the whole skin. A later zone replaces an earlier one where they overlap, unless it is added to it."]
  webs: [Shear webs, "The walls inside the blade, each from the suction side to the pressure side."]
  rotor: [Rotor, "The turbine round the blade, which the air loads and the rotation need."]
  masses: [Added masses, "Things that weigh but add no stiffness, such as bolts, cable or ice."]
  site: [Design site, "The wind that the blade is designed for. A study's own values go before these."]
  warnings: [Warnings, "Doubts about this blade, as from its import, which every result repeats. Take each out once it is settled."]

blade.entries.StationEntry:
  span: [Span, "The distance from the root, which starts at 0 and rises from station to station."]
  chord: [Chord, "The length from the leading to the trailing edge. Between root and tip, a station without it only places an airfoil."]
  airfoil: [Airfoil, "A name among the blade's airfoils, circle, a NACA code, a coordinate file, or points round the section. Without it, the shape blends between those on either side."]
  twist: [Twist, "The turn of the chord about the span, positive with the leading edge into the wind."]
  thickness: [Relative thickness, "The section's depth over its chord, which then decides how the airfoils blend. Without it, they blend by span."]
  pitch_axis: [Pitch axis, "Where the reference axis meets the chord, as a share from the leading edge. Without it, 0.25 is used up to 40 % thickness, rising to 0.5 for a circle."]
  offset: [Chord offset, "How far the chord line lies from the reference axis, towards the suction side."]
  prebend: [Prebend, "How far the reference axis lies upwind."]
  sweep: [Sweep, "How far the reference axis lies towards the trailing edge."]

blade.entries.WebEntry:
  chord: [Chord position, "Where the web stands, as a share from the leading edge: one value, or one for each end of its span. Give this or an arc."]

blade.turbine.DesignSite:
  wind_class: [Wind class, "That of IEC 61400-1. It is an envelope's class, and a fifth of its reference wind is a life's mean wind, unless those are given."]
  turbulence: [Turbulence class, "That of IEC 61400-1, for a life or an envelope that gives none. Without either, B is used."]
  mean_wind: [Mean wind, "The annual average at the hub, for a life that gives none. Without it, it follows from the wind class, or is 10 m/s."]
  weibull_shape: [Weibull shape, "The exponent k of the distribution of ten-minute means, for a life that gives none. Without either, 2 is used."]
  shear: [Wind shear, "The exponent by which the wind grows with height, for a life that gives none. Without either, 0.2 is used."]
  air_density: [Air density, "For a life or an envelope that gives none. Without either, 1.225 kg/m³ is used."]
  years: [Design life, "How long the blade is meant to last. A life study does not take it over, but warns if its own default differs."]

batch.entries.BatchEntry:
  format: [Format, "The version of the file's layout. This release reads 1."]
  title: [Title, "The heading of the report. Without it, the file's name is used."]
  studies: [Studies, "Their paths, or patterns such as sites/*.yaml. Each runs in every case, at every point of the sweep, for every sample."]
  cases: [Cases, "Sets of changes to the studies, for keys that change together. A key is written as its path, such as site.mean_wind."]
  sweep: [Sweep, "A list of values for each key, written as its path, such as site.mean_wind. All combinations run."]
  monte_carlo: [Monte Carlo, "Draws the values of some keys at random. Without it, nothing is drawn."]
  figures: [Figures, "The keys of the studies' summaries whose spread is shown. Without them, the lives are shown, and then what differs between runs."]
  files: [Further files, "Those that the workers need besides the ones that the studies name, such as files named inside a table."]
  keep: [Files to keep, "Whether each run leaves all its results, or only its summary."]
  queue: [Cluster queue, "Runs the batch in SLURM or PBS jobs. Without it, the batch runs on this machine, or on a Dask scheduler that the command names."]

batch.entries.MonteCarloEntry:
  samples: [Samples, "How many draws are run for each study, case and point of the sweep."]
  seed: [Random seed, "The same one gives the same draws, and more samples leave the earlier ones as they were."]
  vary: [Varied keys, "A distribution for each key, written as its path, such as materials.ud.Yt. Keys are drawn independently."]

batch.distributions.Distribution:
  type: [Type, "Normal, lognormal and Weibull take a mean and a scatter; uniform and integer take two bounds; a choice takes values."]
  mean: [Mean, "The average of a normal, lognormal or Weibull distribution. The draws carry its unit."]
  std: [Standard deviation, "The scatter of the values themselves, not of their logarithms. Give this or the coefficient of variation."]
  cov: [Coefficient of variation, "The standard deviation over the mean, in place of the former."]
  low: [Lower bound, "The least value of a uniform or integer distribution. The draws carry its unit."]
  high: [Upper bound, "The greatest value of a uniform or integer distribution, which is included."]
  values: [Values, "Those among which a choice is drawn, all equally likely."]

batch.entries.QueueEntry:
  type: [Queue system, "The cluster's job scheduler."]
  jobs: [Jobs, "How many are submitted. Each holds one worker."]
  cores: [Cores per job, "How many each one asks for. It takes as many runs at once as fit them."]
  memory: [Memory per job, "What each one asks for, with its unit, such as 64 GB."]
  walltime: [Wall time, "How long each job may run. Without it, it is estimated generously from the runs, and is at least 30 minutes."]
  host: [Host address, "This machine's address as the jobs see it; those on other machines cannot reach loopback. Anyone who can connect can run code, so use a network that you trust."]
  options: [Options, "Further arguments that go to dask-jobqueue's cluster as they are, such as the name of the queue."]

studies.partial_factors.FactorSet:
  set: [Partial factors, "A named set of factors on the resistance. iec61400-5 assumes that nothing was tested, and iec61400-5-tested that all was. Both are second hand."]
  environment_tested: [Environment tested, "Whether the strengths were measured after ageing in moisture. Without it, the set decides."]
  temperature_tested: [Temperature tested, "Whether the materials were tested at the extremes of temperature. Without it, the set decides."]
  model_tested: [Model validated, "Whether the analysis was validated by tests of the blade or its parts. Without it, the set decides."]
  fatigue_tested: [Fatigue curves measured, "Whether the whole constant-life diagrams were measured. Without it, the set decides."]
  manufacture: [Manufacture, "How far the strengths allow for the flaws of manufacture. Without it, the set decides."]

studies.imperfection.Imperfection:
  size: [Depth, "How deep the first buckle is built in, pointing inwards. Without it, 1/400 of its wavelength."]
  up_to: [Highest load factor, "The multiple of the loads at which the run stops. Without it, 1.3 times the first eigenvalue."]
  steps: [Load steps, "The fewest increments in which the load rises."]
