// Draws DATA.map on the blade in 3D and on its unrolled walls, for the choices in the selectors.
const MAP = DATA.map;
const BLANK = "#d5dbe1";
const HEAT = [[0, "#fff3b0"], [0.3, "#fdb863"], [0.6, "#e8562a"], [0.85, "#a5142e"], [1, "#4a0c36"]];
const WEB_BAND = 0.12; // a web's height in the unrolled map, where the skin's is 1
const DECADES = 6;
const select = Object.fromEntries(["field", "ply", "part", "walls", "shape"].map((id) => [id, document.getElementById(id)]));
const elements = MAP.row.map((_, element) => element);

function offer(box, names, all) {
  const options = names.map((name, index) => new Option(name, index));
  box.replaceChildren(...(all ? [new Option(all, -1)] : []), ...options);
  box.disabled = box.options.length < 2;
}

// For each element: the worst value among the chosen plies and parts, and where it came from.
function worstValues(field) {
  const width = Math.max(field.parts.length, 1), ply = +select.ply.value, part = +select.part.value;
  const worst = elements.map(() => null);
  field.values.forEach((value, index) => {
    const row = Math.floor(index / width), column = index % width, byPly = field.per === "ply";
    if (value === null || (part >= 0 && column !== part) || (byPly && ply >= 0 && MAP.plyLabel[row] !== ply)) return;
    const element = byPly ? MAP.plyElement[row] : row, known = worst[element];
    if (known && (field.worst === "max" ? value <= known.value : value >= known.value)) return;
    worst[element] = { value, source: [byPly && MAP.plies[MAP.plyLabel[row]], field.parts[column]].filter(Boolean) };
  });
  return worst;
}

// The element with the worst value of all, if any has one.
function worstElement(field, worst) {
  const sense = field.worst === "max" ? 1 : -1, valued = elements.filter((element) => worst[element]);
  return valued.reduce((best, element) => (sense * worst[element].value > sense * worst[best].value ? element : best), valued[0]);
}

// A logarithmic scale starts at the worst value.
function colouring(field, worst) {
  const values = worst.filter((entry) => entry?.value > 0).map((entry) => entry.value);
  const high = values.reduce((a, b) => Math.max(a, b), 0) || 1, low = values.reduce((a, b) => Math.min(a, b), high);
  const top = field.log ? (field.worst === "max" ? Math.log10(high) : Math.log10(low) + DECADES) : high, bottom = field.log ? top - DECADES : 0;
  const decades = Array.from({ length: DECADES + 1 }, (_, step) => Math.ceil(bottom) + step);
  const ticks = field.log ? { tickvals: decades, ticktext: decades.map((power) => (power ? `10<sup>${power}</sup>` : "1")) } : {};
  const title = { text: shortened(field.meaning || field.name, 44), side: "right" };
  return {
    level: (value) => (field.log ? Math.max(Math.log10(value), bottom) : value),
    axis: { cmin: bottom, cmax: top, colorscale: HEAT, reversescale: field.worst === "min", colorbar: { title, thickness: 14, len: 0.82, ...ticks } },
  };
}

const spanOf = (element) => (MAP.spans[MAP.row[element]] + MAP.spans[MAP.row[element] + 1]) / 2;

function describe(element, entry, field) {
  const lines = [entry ? `${entry.value}` : field.blank, ...(entry ? entry.source : [])];
  lines.push(`element ${element + 1}, ${spanOf(element).toPrecision(3)} m`, MAP.zones[MAP.zone[element]]);
  return lines.map((line) => shortened(line, 90)).join("<br>");
}

// The span runs along the screen, with the suction side up. Each element has its own vertices, and so its own text.
function solidTrace(chosen, worst, field) {
  const shape = MAP.shapes[+select.shape.value]?.[1];
  const nodes = chosen.flatMap((element) => MAP.quads.slice(4 * element, 4 * element + 4));
  const along = (axis) => nodes.map((node) => MAP.nodes[3 * node + axis] + (shape ? shape[3 * node + axis] : 0));
  const corner = (first, second) => chosen.flatMap((_, index) => [4 * index + first, 4 * index + second]);
  return {
    type: "mesh3d", x: along(2), y: along(1).map((y) => -y), z: along(0), i: corner(0, 0), j: corner(1, 2), k: corner(2, 3),
    text: chosen.flatMap((element) => Array(4).fill(describe(element, worst[element], field))), hoverinfo: "text",
    flatshading: true, lighting: { ambient: 0.6, diffuse: 0.5, specular: 0, facenormalsepsilon: 0 },
    lightposition: { x: 0, y: 1e5, z: 1e5 },
  };
}

function drawSolid(field, worst, colours) {
  const walls = +select.walls.value;
  const visible = elements.filter((element) => walls < 0 || (MAP.wall[element] > 0) === (walls === 1));
  const coloured = visible.filter((element) => worst[element]), blank = visible.filter((element) => !worst[element]);
  const intensity = coloured.flatMap((element) => Array(4).fill(colours.level(worst[element].value)));
  const traces = [
    { ...solidTrace(coloured, worst, field), intensity, coloraxis: "coloraxis" },
    { ...solidTrace(blank, worst, field), color: BLANK },
  ].filter((trace) => trace.x.length);
  const size = (axis) => {
    const values = traces.flatMap((trace) => trace[axis]);
    return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  };
  const box = document.getElementById("solid"), room = Math.min(5.2, (1.75 * box.clientWidth) / box.clientHeight);
  const scale = Math.min(room / size("x"), 1.5 / Math.hypot(size("y"), size("z"))), hidden = { visible: false };
  Plotly.react("solid", traces, {
    font: FONT, margin: { t: 0, r: 0, b: 0, l: 0 }, coloraxis: colours.axis, uirevision: "keep",
    scene: {
      xaxis: hidden, yaxis: hidden, zaxis: hidden,
      aspectmode: "manual", aspectratio: { x: scale * size("x"), y: scale * size("y"), z: scale * size("z") },
      camera: { eye: { x: -0.55, y: -1.75, z: 1.9 }, center: { x: -0.15, y: 0, z: 0 } },
    },
  }, PLOT_CONFIG);
}

// The worst element may be too narrow to be seen.
function ring(x, y, text) {
  const marker = { symbol: "circle-open", size: 18, color: "#1763a6", line: { width: 3 } };
  return { type: "scatter", mode: "markers", x: [x], y: [y], text: [text], hoverinfo: "text", marker, cliponaxis: false, showlegend: false };
}

function drawUnrolled(field, worst, colours, marked) {
  const ticks = [[0, "trailing edge"], [0.25, "suction side"], [MAP.arcs[MAP.leadingEdge], "leading edge"],
    [0.75, "pressure side"], [1, "trailing edge"]];
  const traces = [null, ...MAP.webs].flatMap((web, wall) => {
    const own = elements.filter((element) => MAP.wall[element] === wall);
    if (!own.length) return [];
    const columns = own.reduce((most, element) => Math.max(most, MAP.column[element] + 1), 0);
    const start = 1 + wall * (WEB_BAND + 0.04) - WEB_BAND;
    const y = wall ? Array.from({ length: columns + 1 }, (_, k) => start + (WEB_BAND * k) / columns) : MAP.arcs;
    const grid = () => Array.from({ length: columns }, () => Array(MAP.spans.length - 1).fill(null));
    const [z, text, present] = [grid(), grid(), grid()];
    for (const element of own) {
      const [column, row] = [MAP.column[element], MAP.row[element]];
      z[column][row] = worst[element] && colours.level(worst[element].value);
      text[column][row] = describe(element, worst[element], field);
      present[column][row] = 0;
    }
    if (wall) ticks.push([start + WEB_BAND / 2, plain(web.slice(0, 24))]);
    const common = { type: "heatmap", x: MAP.spans, y, text, hoverinfo: "text", hoverongaps: false };
    const maps = [{ ...common, z: present, colorscale: [[0, BLANK], [1, BLANK]], showscale: false }, { ...common, z, coloraxis: "coloraxis" }];
    return MAP.wall[marked] === wall ? [...maps, ring(spanOf(marked), (y[MAP.column[marked]] + y[MAP.column[marked] + 1]) / 2, describe(marked, worst[marked], field))] : maps;
  });
  Plotly.react("unrolled", traces, {
    font: FONT, margin: { t: 28, r: 0, b: 45, l: 100 }, coloraxis: colours.axis,
    xaxis: { title: { text: "Span (m)" }, range: [MAP.spans[0], MAP.spans.at(-1)], showgrid: false, zeroline: false },
    yaxis: { tickvals: ticks.map((t) => t[0]), ticktext: ticks.map((t) => t[1]), range: [1 + MAP.webs.length * (WEB_BAND + 0.04), 0], showgrid: false, zeroline: false, automargin: true },
  }, PLOT_CONFIG);
}

function draw() {
  const field = MAP.fields[+select.field.value], worst = worstValues(field), colours = colouring(field, worst);
  const marked = worstElement(field, worst), entry = worst[marked], lines = [];
  if (entry) {
    const where = [`${+spanOf(marked).toPrecision(3)} m span`, ...entry.source].join(", ");
    lines.push(`${field.meaning || field.name}: the ring marks the ${field.worst === "max" ? "largest" : "least"}, ${entry.value} at ${where}.`);
  }
  if (field.per === "ply" && select.ply.value < 0) lines.push("Each element shows its worst ply.");
  if (worst.includes(null)) lines.push(`Grey: ${field.blank}${field.per === "ply" && select.ply.value >= 0 ? ", or no such ply" : ""}.`);
  document.getElementById("caption").textContent = [...lines, "Drag to turn the blade."].join(" ");
  drawSolid(field, worst, colours);
  drawUnrolled(field, worst, colours, marked);
}

function chooseField() {
  const field = MAP.fields[+select.field.value];
  offer(select.part, field.parts, "All");
  select.ply.disabled = field.per !== "ply";
  const namesake = MAP.shapes.findIndex(([name]) => name === field.name);
  if (namesake >= 0) select.shape.value = namesake;
  draw();
}

offer(select.field, MAP.fields.map((field) => field.name));
offer(select.ply, MAP.plies, "All");
offer(select.walls, MAP.wall.some(Boolean) ? ["Skin", "Webs"] : [], "All");
offer(select.shape, MAP.shapes.map(([name]) => name), "Unloaded");
document.getElementById("controls").addEventListener("change", (event) => (event.target === select.field ? chooseField() : draw()));
chooseField();
